# LICENCES, and the budgets of single people.

# Everything counted in licences: enterprise seats (product "ghec"),
# Advanced Security committers, and licence budgets (with a budget_id).
- record: pool:github_billing_licenses_used:max
  expr: |
    max by (account_type, account, product, budget_id, scope, entity) (
      label_replace(last_over_time(github_billing_licenses_consumed[10m]), "product", "ghec", "", "")
      or last_over_time(github_billing_advanced_security_active_committers[10m])
      or label_replace(budget:github_billing_used_licenses:max, "product", "$1", "product_sku", "(.*)"))
    unless on (account_type, account, budget_id) budget:github_billing_duplicate:info
    or pool:github_billing_licenses_used:max and on (account_type, account) account:github_billing_unseen:info

- record: pool:github_billing_licenses_limit:max
  expr: |
    max by (account_type, account, product, budget_id, scope, entity) (
      label_replace(last_over_time(github_billing_licenses_purchased[10m]), "product", "ghec", "", "")
      or last_over_time(github_billing_advanced_security_purchased_committers[10m])
      or label_replace(last_over_time(github_billing_budget_limit_licenses[10m]), "product", "$1", "product_sku", "(.*)"))
    > 0
    or pool:github_billing_licenses_limit:max and on (account_type, account) account:github_billing_unseen:info

- record: account:github_billing_exhausted_user_budgets:max
  expr: |
    max by (account_type, account, product_sku) (last_over_time(github_billing_user_budgets{state="exhausted"}[10m]))
    or account:github_billing_exhausted_user_budgets:max and on (account_type, account) account:github_billing_unseen:info

- alert: GitHubLicensesNearLimit
  expr: |
    max by (account_type, account, product) (
      pool:github_billing_licenses_used:max / pool:github_billing_licenses_limit:max)
    >= scalar(github_billing:threshold:licenses_ratio)
  for: 30m
  labels:
    severity: warning
  annotations:
    summary: '{{ $labels.account }}: {{ $value | humanizePercentage }} of {{ $labels.product }} licences are in use'
    description: >-
      {{ $p := printf "account_type=%q,account=%q,product=%q" $labels.account_type $labels.account $labels.product -}}
      {{ range query (printf "topk(1, pool:github_billing_licenses_used:max{%s} / pool:github_billing_licenses_limit:max)" $p) -}}
      {{ $pool := printf "{%s,budget_id=%q,entity=%q}" $p .Labels.budget_id .Labels.entity -}}
      {{ $labels.account }} uses
      {{ query (print "pool:github_billing_licenses_used:max" $pool) | first | value | printf "%.0f" | commas }} of the
      {{ query (print "pool:github_billing_licenses_limit:max" $pool) | first | value | printf "%.0f" | commas }}
      {{ $labels.product }} licences
      {{ if .Labels.budget_id }}in the budget of {{ .Labels.entity }} ({{ .Labels.scope }} scope, id {{ .Labels.budget_id }})
      {{- else }}it has purchased{{ end }}.
      {{ end -}}
      At the limit, GitHub may refuse to assign more. Free those that are not used, or raise the limit.
    # dashboard_url: '<grafana-url>/d/github-billing-products?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
    # runbook_url: '<runbook-url>#githublicensesnearlimit'

- alert: GitHubUserBudgetsExhausted
  expr: |
    sum by (account_type, account, product_sku) (
      account:github_billing_exhausted_user_budgets:max
      or (
        budget:github_billing_exhausted_users:max
        unless on (account_type, account, budget_id) budget:github_billing_duplicate:info))
    >= scalar(github_billing:threshold:exhausted_users)
  for: 30m
  labels:
    severity: warning
  annotations:
    summary: '{{ $labels.account }}: users have run out of {{ $labels.product_sku }} budget'
    description: >-
      {{ $p := printf "account_type=%q,account=%q,product_sku=%q" $labels.account_type $labels.account $labels.product_sku -}}
      {{ $own := printf "label_replace(github_billing_budget_used_ratio{%s,scope='user'} >= 1, 'user', '$1', 'entity', '(.*)')" $p -}}
      {{ $shared := printf "github_billing_budget_user_spent_usd{%s} >= ignoring (user) group_left () github_billing_budget_limit_usd" $p -}}
      {{ printf "%.0f" $value | commas }} per-user {{ $labels.product_sku }}
      {{ if eq $value 1.0 }}budget is{{ else }}budgets are{{ end }} used up in {{ $labels.account }}
      {{- range $n, $person := query (printf "topk(3, group by (user) (%s or %s))" $own $shared) | sortByLabel "user" -}}
        {{ if $n }},{{ else }}, including:{{ end }} {{ .Labels.user }}
      {{- end }}.
      GitHub blocks each such user until the month ends. If they should go on working, raise their budgets.
    # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
    # runbook_url: '<runbook-url>#githubuserbudgetsexhausted'
