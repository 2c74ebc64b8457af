# ALLOWANCES, and the caps of cost centers on the pool of AI credits.

# Allowances that are nearly used, where nothing says whether or when they run out.
- record: allowance:github_billing_nearly_used:info
  expr: |
    allowance:github_billing_used_ratio:max >= scalar(github_billing:threshold:allowance_ratio)
    unless allowance:github_billing_exhaustion_probability:max

# Allowances whose $0 hard stop is near, or may be near for all that is known. As for a budget, the page lasts
# until the stop is three days further off.
- record: allowance:github_billing_stop_near:info
  expr: |
    (
      allowance:github_billing_exhaustion_timestamp_seconds:min
        < time() + 86400 * scalar(github_billing:threshold:allowance_stop_days)
      or allowance:github_billing_nearly_used:info unless allowance:github_billing_exhaustion_timestamp_seconds:min
      or (
        allowance:github_billing_exhaustion_timestamp_seconds:min
          < time() + 86400 * (scalar(github_billing:threshold:allowance_stop_days) + 3)
        or allowance:github_billing_pace_exhaustion_timestamp_seconds:min
          < time() + 86400 * (scalar(github_billing:threshold:allowance_stop_days) + 3)
      ) and on (account_type, account, allowance)
        last_over_time(ALERTS{alertname="GitHubAllowanceRunningOut", alertstate="firing", severity="critical"}[1h])
    )
    and allowance:github_billing_hard_stop:max == 1

# Allowances that are gone or likely to run out, by the same cases as for a budget.
- record: allowance:github_billing_running_out:info
  expr: |
    group without () (
      (
        allowance:github_billing_exhaustion_timestamp_seconds:min
          < time() + 86400 * scalar(github_billing:threshold:forecast_days)
        or allowance:github_billing_exhaustion_timestamp_seconds:min
          and allowance:github_billing_used_ratio:max >= scalar(github_billing:threshold:forecast_used_ratio)
      ) unless allowance:github_billing_exhaustion_probability:max < scalar(github_billing:threshold:forecast_probability)
      or allowance:github_billing_stop_near:info
      or allowance:github_billing_nearly_used:info
      or allowance:github_billing_state:max == 2
      or allowance:github_billing_exhaustion_probability:max >= scalar(github_billing:threshold:forecast_clear_probability)
        and on (account_type, account, allowance)
          last_over_time(ALERTS{alertname="GitHubAllowanceRunningOut", alertstate="firing"}[1h])
        unless on (account_type, account) account:github_billing_new_month:info)

# Where no stop follows, paid use is the budgets' business from a day after the allowance
# is gone, and an organization inside an enterprise leaves the alert to the enterprise.
- alert: GitHubAllowanceRunningOut
  expr: |
    allowance:github_billing_running_out:info and allowance:github_billing_hard_stop:max == 1
    or allowance:github_billing_running_out:info
      unless allowance:github_billing_exhaustion_timestamp_seconds:min < time() - 86400
      unless on (account_type, account) account:github_billing_within:info
  for: 30m
  labels:
    severity: warning
  annotations: &allowance_running_out
    summary: >-
      {{ $a := printf "{account_type=%q,account=%q,allowance=%q}" $labels.account_type $labels.account $labels.allowance -}}
      {{ $gone := query (print "allowance:github_billing_state:max" $a " == 2") -}}
      {{ $labels.account }}: the allowance of {{ $labels.allowance | reReplaceAll "_" " " }}
      {{ if $gone }}is used up{{ else -}}
      {{ range query (print "(allowance:github_billing_exhaustion_timestamp_seconds:min" $a " - time()) / 86400") -}}
      runs out {{ if lt .Value 1.0 }}within a day{{ else if lt .Value 2.0 }}within two days{{ else }}in about {{ printf "%.0f" .Value }} days{{ end }}
      {{- else }}may run out this month{{ end }}{{ end }}
      {{- if query (print "allowance:github_billing_hard_stop:max" $a " == 1") }}, and
      {{ if $gone }}a $0 hard stop applies{{ else }}then usage stops{{ end }}{{ end }}
    description: >-
      {{ $a := printf "{account_type=%q,account=%q,allowance=%q}" $labels.account_type $labels.account $labels.allowance -}}
      {{ $name := $labels.allowance | reReplaceAll "_" " " -}}
      {{ $counted := match "minutes|credits" $name -}}
      {{ $gone := query (print "allowance:github_billing_state:max" $a " == 2") -}}
      {{ $hard := query (print "allowance:github_billing_hard_stop:max" $a " == 1") -}}

      {{- /* How much. */ -}}
      {{ $labels.account }} has
      {{ if $gone }}used all
      {{- else -}}
        {{ range query (print "allowance:github_billing_included:max" $a " * (1 - allowance:github_billing_used_ratio:max)") -}}
          {{ if $counted }}{{ printf "%.0f" .Value | commas }}{{ else }}{{ printf "%.1f" .Value | commas }} GB{{ end -}}
        {{ else }}an unknown part{{ end }} left
      {{- end }} of its
      {{ range query (print "allowance:github_billing_included:max" $a) -}}
        {{ if $counted }}{{ printf "%.0f" .Value | commas }} {{ else }}{{ printf "%.1f" .Value | commas }} GB of {{ end -}}
      {{ end }}included {{ $name }}
      {{- range query (print "allowance:github_billing_included_usd:max" $a) }}, which are {{ printf "$%.0f" .Value | commas }} of compute{{ end }}.

      {{- /* By when. */ -}}
      {{ range query (print "allowance:github_billing_exhaustion_timestamp_seconds:min" $a) }} The allowance
        {{- if $gone }} ran{{ else }} runs{{ end }} out around {{ (toTime .Value).Format "Mon 2 Jan" }}.
      {{- end -}}
      {{ if not $gone -}}
        {{ range query (print "100 * allowance:github_billing_exhaustion_probability:max" $a) }} The chance that it runs out this month is
          {{- if gt .Value 99.0 }} over 99{{ else }} {{ printf "%.0f" .Value }}{{ end }}%.
        {{- else }} The chance that it runs out this month is not known.{{ end -}}
      {{ end -}}

      {{- /* What happens at the limit. */ -}}
      {{ if not $hard }} Use beyond it is billed.
      {{- else if not $gone }} A $0 budget with a hard stop follows, so GitHub will then refuse this use.
      {{- else -}}
        {{ $follows := print " and on (account_type, account, budget_id) budget:github_billing_allowance_left:min" $a -}}
        {{ range query (print "max(budget:github_billing_spent_after_stop_usd:max" $follows ") >= 0.005") -}}
          {{ " " }}A $0 budget with a hard stop follows, yet at least {{ printf "$%.2f" .Value | commas }} was paid: the stop was set later, or does not hold.
        {{- else }} A $0 budget with a hard stop follows, so this use
          {{- if query (print "budget:github_billing_blocked:max == 1" $follows) }} is blocked{{ else }} should be refused{{ end }} until the month ends.
        {{- end -}}
      {{ end -}}

      {{- /* Who. */ -}}
      {{ range $n, $top := query (print "sort_desc(topk(3, 100 * allowance:github_billing_top_consumer_ratio:max" $a "))") -}}
        {{ if $n }},{{ else }} Top consumers this month:{{ end -}}
        {{ " " }}{{ or .Labels.organization $labels.account }}{{ with .Labels.repository }}/{{ . }}{{ end }} ({{ printf "%.0f%%" .Value }})
      {{- end -}}
      {{ if query (print "allowance:github_billing_top_consumer_ratio:max" $a) }}.{{ end -}}

      {{- /* What next. */ -}}
      {{ if not $hard }} Cut that use, or check that a budget covers what will be paid.
      {{- else -}}
        {{ if $gone }} To let work go on,{{ else }} Cut that use, or{{ end }} give the $0 budget an amount
        {{- $stops := printf "budget:github_billing_hard_stop:max{scope=%q} == 1" $labels.account_type -}}
        {{ range query (print "topk(1, budget:github_billing_allowance_left:min" $a " and on (budget_id) " $stops ")") -}}
          : github-billing-exporter --{{ $labels.account_type | reReplaceAll "organization" "org" }} {{ $labels.account -}}
          {{ " " }}budgets update {{ .Labels.budget_id }} --amount DOLLARS
        {{- else }}.{{ end -}}
      {{ end -}}
    # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
    # runbook_url: '<runbook-url>#githuballowancerunningout'

# As for a budget, a page lasts through the month's last days.
- alert: GitHubAllowanceRunningOut
  expr: |
    allowance:github_billing_running_out:info
    and allowance:github_billing_hard_stop:max == 1
    and (
      allowance:github_billing_stop_near:info
      or allowance:github_billing_running_out:info
        * on (account_type, account) group_left () account:github_billing_period_end_timestamp_seconds:max
        < time() + 86400 * (scalar(github_billing:threshold:allowance_stop_days) + 3)
        and on (account_type, account, allowance)
          last_over_time(ALERTS{alertname="GitHubAllowanceRunningOut", alertstate="firing", severity="critical"}[1h]))
    unless allowance:github_billing_state:max == 2
  for: 30m
  labels:
    severity: critical
  annotations: *allowance_running_out

# The stop has come. The label makes this a new alert, so that Alertmanager sends a new message.
- alert: GitHubAllowanceRunningOut
  expr: allowance:github_billing_state:max == 2 and allowance:github_billing_hard_stop:max == 1
  labels:
    severity: critical
    state: used_up
  annotations: *allowance_running_out

- alert: GitHubCostCenterCapNearLimit
  expr: cost_center:github_billing_credit_cap_used_ratio:max >= scalar(github_billing:threshold:cost_center_cap_ratio)
  for: 30m
  labels:
    severity: warning
  annotations:
    summary: '{{ $labels.account }}: {{ $labels.cost_center }} has used {{ $value | humanizePercentage }} of its cap on AI credits'
    description: >-
      The cost center {{ $labels.cost_center }} has used {{ $value | humanizePercentage }} of the pooled AI credits
      that it may draw this month. Past the cap its use is billed, or refused if a budget stops it, even while the
      pool has credits left. Ask the center's owners to slow down, or check that its budget allows for paid use.
    # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}&var-cost_center={{ $labels.cost_center | urlquery }}'
    # runbook_url: '<runbook-url>#githubcostcentercapnearlimit'
