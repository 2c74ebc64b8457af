# SHARED DOLLAR BUDGETS.
#
# Texts put label values into queries with %q, because names can hold quotes and backslashes.

# Budgets of GitHub's whose state is known. Custom ones are left out: their
# ids are names, which two accounts can give to different budgets.
- record: budget:github_billing_measured:info
  expr: |
    group by (account_type, account, budget_id) (
      budget:github_billing_reached:max{scope!="custom"}
      or budget:github_billing_used_licenses:max{scope!="custom"}
      or budget:github_billing_exhausted_users:max)

# An organization's listing of a budget that its enterprise measures too.
- record: budget:github_billing_duplicate:info
  expr: |
    budget:github_billing_measured:info
      * on (account_type, account) group_left (within) account:github_billing_within:info
    and on (within, budget_id)
    label_replace(budget:github_billing_measured:info{account_type="enterprise"}, "within", "$1", "account", "(.+)")

# $0 budgets for which GitHubAllowanceRunningOut speaks, so that one stop makes one page.
- record: budget:github_billing_left_to_allowance:info
  expr: |
    group by (budget_id, scope) (
      (
        budget:github_billing_allowance_left:min{scope!="custom"} > 0
          and on (account_type, account, allowance) allowance:github_billing_state:max
        or budget:github_billing_allowance_left:min{scope!="custom"}
          and on (account_type, account, allowance) allowance:github_billing_state:max == 2
      )
      and on (account_type, account, allowance) allowance:github_billing_hard_stop:max == 1)

# The budgets that alert under their own name, each once.
- record: budget:github_billing_alerted:info
  expr: |
    group without () (budget:github_billing_limit_usd:max)
    unless on (account_type, account, budget_id) budget:github_billing_duplicate:info
    unless on (budget_id, scope) budget:github_billing_left_to_allowance:info

# A little less use moves a Friday's stop to Monday, so the page lasts until the stop is three days further off,
# at the usual pace and at the present one.
- record: budget:github_billing_stop_near:info
  expr: |
    (
      budget:github_billing_exhaustion_timestamp_seconds:min
        < time() + 86400 * scalar(github_billing:threshold:hard_stop_days)
      or (
        budget:github_billing_exhaustion_timestamp_seconds:min
          < time() + 86400 * (scalar(github_billing:threshold:hard_stop_days) + 3)
        or budget:github_billing_pace_exhaustion_timestamp_seconds:min
          < time() + 86400 * (scalar(github_billing:threshold:hard_stop_days) + 3)
      ) and on (account_type, account, budget_id, scope)
        last_over_time(ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="critical"}[1h])
    )
    and budget:github_billing_hard_stop:max == 1

# The limit of a hard stop that is reached, and -1 for any other budget.
- record: budget:github_billing_stopped_at_usd:max
  expr: |
    budget:github_billing_limit_usd:max and budget:github_billing_reached:max == 1 and budget:github_billing_hard_stop:max == 1
    or 0 * budget:github_billing_limit_usd:max - 1

# Spend after a stop that has been reached at one limit for 48 hours, by when the rows from before it have come.
- record: budget:github_billing_settled_after_stop_usd:max
  expr: |
    budget:github_billing_spent_after_stop_usd:max
    and changes(budget:github_billing_stopped_at_usd:max[48h]) == 0
    and last_over_time(budget:github_billing_stopped_at_usd:max[1d] offset 48h) == budget:github_billing_stopped_at_usd:max

- record: budget:github_billing_leaking_usd:max
  expr: |
    budget:github_billing_settled_after_stop_usd:max
    and budget:github_billing_state:max == 3
    and on (account_type, account, budget_id, scope) (
      budget:github_billing_settled_after_stop_usd:max - min_over_time(budget:github_billing_settled_after_stop_usd:max[48h]) >= 1
      or last_over_time(ALERTS{alertname="GitHubHardStopNotHolding"}[1h]))
    unless on (account_type, account, budget_id) budget:github_billing_duplicate:info

# Budgets that are likely to run out and have not yet. A date without odds counts as likely.
# The last case keeps an alert on while the odds waver.
- record: budget:github_billing_running_out:info
  expr: |
    budget:github_billing_alerted:info
    and (
      (
        budget:github_billing_exhaustion_timestamp_seconds:min
          < time() + 86400 * scalar(github_billing:threshold:forecast_days)
        or budget:github_billing_exhaustion_timestamp_seconds:min
          and budget:github_billing_used_ratio:max >= scalar(github_billing:threshold:forecast_used_ratio)
      ) unless budget:github_billing_overrun_probability:max < scalar(github_billing:threshold:forecast_probability)
      or budget:github_billing_stop_near:info
      or budget:github_billing_overrun_probability:max >= scalar(github_billing:threshold:forecast_clear_probability)
        and on (account_type, account, budget_id, scope)
          last_over_time(ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing"}[1h])
        unless on (account_type, account) account:github_billing_new_month:info
    )
    unless budget:github_billing_reached:max == 1

# Spend changes once a poll and does not flicker, so the alerts on it fire at once.
- alert: GitHubBudgetNearLimit
  expr: |
    budget:github_billing_used_ratio:max >= scalar(github_billing:threshold:budget_warning_ratio)
    and budget:github_billing_alerted:info
  labels:
    severity: warning
  annotations: &near_limit
    summary: >-
      {{ $labels.account }}: the {{ or $labels.product_sku "overall" }} budget of
      {{ $labels.entity }} is {{ $value | humanizePercentage }} used
    description: &budget_description >-
      {{ $b := printf "{account_type=%q,account=%q,budget_id=%q,scope=%q}"
      $labels.account_type $labels.account $labels.budget_id $labels.scope -}}
      {{ $zero := query (print "budget:github_billing_limit_usd:max" $b " == 0") -}}
      {{ $hard := query (print "budget:github_billing_hard_stop:max" $b " == 1") -}}
      {{ $reached := query (print "budget:github_billing_reached:max" $b " == 1") -}}
      {{ $leaking := query (print "budget:github_billing_leaking_usd:max" $b) -}}
      {{ $spending := query (print "budget:github_billing_state:max" $b " == 3") -}}
      {{ $date := query (print "budget:github_billing_exhaustion_timestamp_seconds:min" $b) -}}
      {{ $odds := query (print "100 * budget:github_billing_overrun_probability:max" $b) -}}

      {{- /* How much. */ -}}
      The {{ or $labels.product_sku "overall" }} budget of {{ $labels.entity }} ({{ $labels.scope }} scope)
      {{ if $zero -}}
        is $0, so it allows included use only.
        {{- range query (print "bottomk(1, budget:github_billing_allowance_left:min" $b ")") -}}
          {{ $name := .Labels.allowance | reReplaceAll "_" " " -}}
          {{ if le .Value 0.0 }} Nothing is left of the included {{ $name }}.
          {{- else if match "minutes|credits" $name }} {{ printf "%.0f" .Value | commas }} included {{ $name }} are left
            {{- range query (printf "%f * allowance:github_billing_included_usd:max{account=%q,allowance=%q} / allowance:github_billing_included:max" .Value $labels.account .Labels.allowance) -}}
              , or {{ printf "$%.2f" .Value | commas }} of compute{{ end }}.
          {{- else }} {{ printf "%.1f" .Value | commas }} GB of included {{ $name }} are left.{{ end -}}
        {{ end -}}
        {{ range query (print "budget:github_billing_spent_usd:max" $b " > 0") }} Paid use comes to
          {{- if lt .Value 0.005 }} under $0.01{{ else }} {{ printf "$%.2f" .Value | commas }}{{ end }}.
        {{- end -}}
      {{ else -}}
        has spent {{ range query (print "budget:github_billing_spent_usd:max" $b) -}}
        {{ printf "$%.2f" .Value | commas }}{{ else }}an unknown amount{{ end -}}
        {{ range query (print "budget:github_billing_limit_usd:max" $b) }} of {{ printf "$%.2f" .Value | commas }}{{ end }}.
      {{- end -}}

      {{- /* By when. */ -}}
      {{ range $date }} It {{ if $reached }}ran{{ else }}runs{{ end }} out around {{ (toTime .Value).Format "Mon 2 Jan" }}.{{ end -}}
      {{ if not $reached -}}
        {{ range $odds }} The chance that it runs out this month is
          {{- if gt .Value 99.0 }} over 99{{ else if lt .Value 1.0 }} under 1{{ else }} {{ printf "%.0f" .Value }}{{ end }}%.
        {{- else }}{{ if not $date }} There is no forecast of when it runs out.{{ end }}{{ end -}}
      {{ end -}}
      {{ if or $spending (not (and $hard (or $zero $reached))) -}}
        {{ range query (print "budget:github_billing_forecast_usd:max" $b " >= 1") }} The month is heading for {{ printf "$%.0f" .Value | commas }}
          {{- range query (print "budget:github_billing_forecast_low_usd:max" $b) }} ({{ printf "$%.0f" .Value | commas }}{{ end -}}
          {{ range query (print "budget:github_billing_forecast_high_usd:max" $b) }} to {{ printf "$%.0f" .Value | commas }}){{ end }}.
        {{- end -}}
      {{ end -}}

      {{- /* What happens at the limit. */ -}}
      {{ if not $hard }} It has no hard stop, so use past the limit is billed.
      {{- else if not $reached }} It has a hard stop, so GitHub will then refuse paid use.
      {{- else -}}
        {{ range query (print "budget:github_billing_spent_after_stop_usd:max" $b " >= 0.005") -}}
          {{ " " }}It has a hard stop, yet at least {{ printf "$%.2f" .Value | commas }} was spent past the limit: the stop was set later, or does not hold.
        {{- else -}}
          {{ if query (print "budget:github_billing_blocked:max" $b " == 1") -}}
            {{ " " }}It has a hard stop, so paid use is blocked until the month ends.
          {{- else }} It has a hard stop, but the figures do not show that it holds, so check that the spending has stopped.{{ end -}}
        {{ end -}}
      {{ end -}}

      {{- /* Who. */ -}}
      {{ range $n, $top := query (print "sort_desc(topk(3, budget:github_billing_top_spender_usd:max" $b "))") -}}
        {{ if $n }},{{ else }} Top spenders of {{ if and $hard $reached (not $spending) }}the week before the stop{{ else }}the last week{{ end }}, before discounts:{{ end -}}
        {{ " " }}{{ or .Labels.organization $labels.account }}{{ with .Labels.repository }}/{{ . }}{{ end -}}
        {{ " " }}({{ .Labels.sku }}, {{ printf "$%.2f" .Value | commas }})
      {{- end -}}
      {{ if query (print "budget:github_billing_top_spender_usd:max" $b) }}.{{ end -}}

      {{- /* What next. */ -}}
      {{ if and $leaking (not $zero) (query (print "budget:github_billing_from_rows:info" $b)) }} See on GitHub whether it counts the budget as reached.
      {{- else if $leaking }} Do not wait for GitHub: cancel or disable what is spending, then ask GitHub Support about the charges.
      {{- else -}}
        {{ if and $hard $reached }} To let work go on,
        {{- else if and $odds (lt ($odds | first | value) 10.0) }} Nothing is needed at this pace. If more work is planned,
        {{- else }} Cut that use, or{{ end }} raise the budget
        {{- if eq $labels.scope "custom" }} in the exporter's configuration.
        {{- else }}: github-billing-exporter --{{ $labels.account_type | reReplaceAll "organization" "org" }} {{ $labels.account -}}
          {{ " " }}budgets update {{ $labels.budget_id }} --amount DOLLARS
        {{- end -}}
      {{ end -}}
    # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
    # runbook_url: '<runbook-url>#githubbudgetnearlimit'

# Low odds put the page off, as does a first poll that is about to bring them. Neither ends it.
- alert: GitHubBudgetNearLimit
  expr: |
    budget:github_billing_used_ratio:max >= scalar(github_billing:threshold:budget_critical_ratio)
    and budget:github_billing_alerted:info
    unless (
      (
        budget:github_billing_overrun_probability:max < scalar(github_billing:threshold:budget_critical_probability)
        or budget:github_billing_alerted:info and on (account_type, account) account:github_billing_starting:info
      )
      unless on (account_type, account, budget_id, scope)
        last_over_time(ALERTS{alertname="GitHubBudgetNearLimit", severity="critical"}[1h]))
  labels:
    severity: critical
  annotations: *near_limit

- alert: GitHubBudgetForecastToExceed
  expr: budget:github_billing_running_out:info
  for: 30m
  labels:
    severity: warning
  annotations: &forecast_to_exceed
    summary: >-
      {{ $b := printf "{account_type=%q,account=%q,budget_id=%q,scope=%q}"
      $labels.account_type $labels.account $labels.budget_id $labels.scope -}}
      {{ $labels.account }}: the {{ or $labels.product_sku "overall" }} budget of {{ $labels.entity }}
      {{ range query (print "(budget:github_billing_exhaustion_timestamp_seconds:min" $b " - time()) / 86400") -}}
      runs out {{ if lt .Value 1.0 }}within a day{{ else if lt .Value 2.0 }}within two days{{ else }}in about {{ printf "%.0f" .Value }} days{{ end }}
      {{- else }}may still run out this month{{ end }}
      {{- if query (print "budget:github_billing_hard_stop:max" $b " == 1") }}, and then usage stops{{ end }}
    description: *budget_description
    # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
    # runbook_url: '<runbook-url>#githubbudgetforecasttoexceed'

# Without a date, the stop can come no later than the month's end, so a page lasts through the month's last days.
- alert: GitHubBudgetForecastToExceed
  expr: |
    budget:github_billing_running_out:info
    and budget:github_billing_hard_stop:max == 1
    and (
      budget:github_billing_stop_near:info
      or budget:github_billing_alerted:info
        * on (account_type, account) group_left () account:github_billing_period_end_timestamp_seconds:max
        < time() + 86400 * (scalar(github_billing:threshold:hard_stop_days) + 3)
        and on (account_type, account, budget_id, scope)
          last_over_time(ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="critical"}[1h]))
  for: 30m
  labels:
    severity: critical
  annotations: *forecast_to_exceed

- alert: GitHubBudgetExceeded
  expr: budget:github_billing_reached:max == 1 and budget:github_billing_alerted:info
  labels:
    severity: critical
  annotations:
    summary: >-
      {{ $b := printf "{account_type=%q,account=%q,budget_id=%q,scope=%q}"
      $labels.account_type $labels.account $labels.budget_id $labels.scope -}}
      {{ $labels.account }}: the {{ or $labels.product_sku "overall" }} budget of {{ $labels.entity }} is used up, and
      {{ if not (query (print "budget:github_billing_hard_stop:max" $b " == 1")) }}nothing stops the spending
      {{- else if query (print "budget:github_billing_spent_after_stop_usd:max" $b " >= 0.005") }}spend went on past its hard stop
      {{- else if query (print "budget:github_billing_blocked:max" $b " == 1") }}paid use is blocked
      {{- else }}its hard stop should now apply{{ end }}
    description: *budget_description
    # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
    # runbook_url: '<runbook-url>#githubbudgetexceeded'

# GitHub leaves out what was used before a budget was made, so a new one can be under its limit while its rows are over.
- alert: GitHubHardStopNotHolding
  expr: budget:github_billing_leaking_usd:max and budget:github_billing_from_rows:info and budget:github_billing_limit_usd:max > 0
  labels:
    severity: warning
  annotations:
    summary: >-
      {{ $labels.account }}: the {{ or $labels.product_sku "overall" }} budget of {{ $labels.entity }}
      is new or its hard stop is not holding, with {{ printf "$%.2f" $value | commas }} spent past the limit
    description: *budget_description
    # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
    # runbook_url: '<runbook-url>#githubhardstopnotholding'

- alert: GitHubHardStopNotHolding
  expr: budget:github_billing_leaking_usd:max unless (budget:github_billing_from_rows:info and budget:github_billing_limit_usd:max > 0)
  labels:
    severity: critical
  annotations:
    summary: >-
      {{ $labels.account }}: the hard stop of the {{ or $labels.product_sku "overall" }} budget of {{ $labels.entity }}
      is not holding, with {{ printf "$%.2f" $value | commas }} spent past the limit
    description: *budget_description
    # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
    # runbook_url: '<runbook-url>#githubhardstopnotholding'

# A budget is watched if any account that lists it can measure it. Otherwise the enterprise's listing warns.
- alert: GitHubBudgetUnwatched
  expr: |
    group without (reason) (
      budget:github_billing_unwatched:max{account_type="enterprise"} or on (budget_id) budget:github_billing_unwatched:max)
    unless on (budget_id) budget:github_billing_measured:info
  for: 3h
  labels:
    severity: warning
  annotations:
    summary: >-
      {{ $labels.account }}: the hard stop of the {{ or $labels.product_sku "overall" }} budget of {{ $labels.entity }}
      could come without warning
    description: >-
      {{ $b := printf "{account_type=%q,account=%q,budget_id=%q,scope=%q}"
      $labels.account_type $labels.account $labels.budget_id $labels.scope -}}
      For hours the exporter has not been able to tell how near the
      {{ range query (print "budget:github_billing_limit_usd:max" $b) }}{{ printf "$%.0f" .Value | commas }} {{ end -}}
      {{ or $labels.product_sku "overall" }} budget of {{ $labels.entity }} ({{ $labels.scope }} scope) is to its stop
      {{- range query (print "topk(1, budget:github_billing_unwatched:max" $b ")") }} (reason: {{ .Labels.reason }}){{ end }}.
      The budget's status page and the command "github-billing-exporter check" say why, and which setting or permission mends it.
    # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
    # runbook_url: '<runbook-url>#githubbudgetunwatched'
