# Alerts for github-billing-exporter. See docs/alerts.md.
# A group's rules run in order, and no group has more than the 20 that Mimir takes.
# The links of an alert stay comments until their addresses are known.
groups:
  # Change the number inside vector() and reload Prometheus.
  - name: github-billing-limit-thresholds
    rules:
      # The share of a dollar budget that warns, and that pages unless the chance of an overrun is under the third.
      - record: github_billing:threshold:budget_warning_ratio
        expr: vector(0.75)
      - record: github_billing:threshold:budget_critical_ratio
        expr: vector(0.90)
      - record: github_billing:threshold:budget_critical_probability
        expr: vector(0.10)
      # A forecast warns from the first chance of running out, and goes on until the chance is under the second.
      - record: github_billing:threshold:forecast_probability
        expr: vector(0.70)
      - record: github_billing:threshold:forecast_clear_probability
        expr: vector(0.20)
      # A forecast counts once this share is used, or once the day it runs out is this near.
      - record: github_billing:threshold:forecast_used_ratio
        expr: vector(0.10)
      - record: github_billing:threshold:forecast_days
        expr: vector(14)
      # A hard stop pages when it is this many days away. The second is for the $0 stop that follows an allowance.
      - record: github_billing:threshold:hard_stop_days
        expr: vector(2)
      - record: github_billing:threshold:allowance_stop_days
        expr: max(github_billing:threshold:hard_stop_days)
      # The share that alerts: of an allowance with no odds, of a cost center's cap on AI credits, and of licences.
      - record: github_billing:threshold:allowance_ratio
        expr: vector(0.90)
      - record: github_billing:threshold:cost_center_cap_ratio
        expr: vector(0.90)
      - record: github_billing:threshold:licenses_ratio
        expr: vector(0.90)
      # The number of exhausted per-user budgets that warns.
      - record: github_billing:threshold:exhausted_users
        expr: vector(1)

  - name: github-billing-other-thresholds
    rules:
      # A spike is this many times a busy day, and this many dollars more.
      - record: github_billing:threshold:spike_factor
        expr: vector(2)
      - record: github_billing:threshold:spike_usd
        expr: vector(50)
      # A bill is rising if it is heading for this many times last month's, and this many dollars more.
      - record: github_billing:threshold:rise_factor
        expr: vector(2)
      - record: github_billing:threshold:rise_usd
        expr: vector(50)
      # Data is stale after this many polls' time, but not under these minutes. Usage and budgets page after these hours.
      - record: github_billing:threshold:stale_polls
        expr: vector(3)
      - record: github_billing:threshold:stale_minutes
        expr: vector(45)
      - record: github_billing:threshold:stale_critical_hours
        expr: vector(6)
      # Usage is late after this many days without any.
      - record: github_billing:threshold:usage_late_days
        expr: vector(2)
      # Totals disagree beyond both these dollars and this share of net spend.
      - record: github_billing:threshold:disagreement_usd
        expr: vector(5)
      - record: github_billing:threshold:disagreement_ratio
        expr: vector(0.01)
      # The days of notice before a token expires.
      - record: github_billing:threshold:token_days
        expr: vector(7)

  - name: github-billing-figures
    rules:
      # Accounts that went with a target that is down or gone, and jobs that have no target up.
      - record: github_billing:down
        expr: |
          group by (job, account_type, account) (
            (last_over_time(github_billing_collector_success[1h]) or on (job, account_type, account)
                last_over_time(github_billing:down{account!=""}[1h]) and on (job) last_over_time(up[1d]))
              unless on (account_type, account) github_billing_collector_success
              unless on (job, instance) up == 1
              unless on (job) min by (job) (up) == 1
            or max by (job) (up{job=~".*github-billing-exporter.*"}) == 0
            or absent(up{job=~".*github-billing-exporter.*"}) unless on () github_billing_build_info)

      # Accounts that are down, or whose usage or budgets no replica has read since it started.
      - record: github_billing:unseen
        expr: |
          group by (account_type, account) (
            github_billing:down
            or github_billing_collector_interval_seconds{collector=~"usage|budgets"}
              unless on (account_type, account, collector) github_billing_collector_last_success_timestamp_seconds
              unless on (account_type, account, collector) github_billing_collector_available == 0)

      # Every gauge of shared budgets and allowances, with its name in `gauge`. Of several replicas, the earliest date and
      # the highest figure count. A gauge outlasts its series by ten minutes or, if its account is unseen, by the month.
      - record: github_billing:kept
        expr: |
          min by (gauge, account_type, account, budget_id, scope, entity, product_sku, allowance) (label_replace(
            last_over_time({__name__=~"github_billing_(budget|allowance|period)_.+_(timestamp_seconds|left)"}[10m]),
            "gauge", "$1", "__name__", "github_billing_(.+)"))
          or max by (gauge, account_type, account, budget_id, scope, entity, product_sku, allowance) (label_replace(
            last_over_time({__name__=~"github_billing_(budget|allowance)_.+",
              scope!="user", state!~"ok|near", source!~"github|unknown"}[10m]),
            "gauge", "$1", "__name__", "github_billing_(.+)"))
          or max by (gauge, account_type, account, budget_id, scope, entity, product_sku, allowance) (
            github_billing:kept
            and on (account_type, account) github_billing:unseen
            and on (account_type, account) github_billing:kept{gauge="period_end_timestamp_seconds"} > time())

      # An organization's listing of a budget that its enterprise measures too. A custom id is only a name.
      - record: github_billing:duplicate
        expr: |
          group by (account_type, account, budget_id) (
            github_billing:kept{account_type="organization", scope!="custom"}
            and on (budget_id) github_billing:kept{gauge=~"budget_(reached|used_licenses|users)", account_type="enterprise"})

      # The shared dollar budgets that alert under their own name.
      - record: github_billing:watched
        expr: |
          group without (gauge) (
            github_billing:kept{gauge="budget_limit_usd", scope!~"multi_user_.*"}
            unless on (budget_id, scope) github_billing:kept{gauge="budget_alerts_as_allowance"}
            unless on (account_type, account, budget_id) github_billing:duplicate)

      # Each hard stop, of a budget or after an allowance, pages if it comes before this time.
      - record: github_billing:page_before
        expr: |
          time() + 86400 * max without (gauge) (
            (github_billing:kept{gauge="budget_hard_stop"} == 1) * scalar(max(github_billing:threshold:hard_stop_days))
            or (github_billing:kept{gauge="allowance_hard_stop"} == 1) * scalar(max(github_billing:threshold:allowance_stop_days)))

      # Allowances that are nearly used, and whose odds are unknown.
      - record: github_billing:nearly_used
        expr: |
          group without (gauge) (
            github_billing:kept{gauge="allowance_used_ratio"} >= scalar(max(github_billing:threshold:allowance_ratio))
            unless ignoring (gauge) github_billing:kept{gauge="allowance_exhaustion_probability"})

      # A little less use moves a Friday's stop to Monday, so a page lasts until even the earliest date is three days too far.
      - record: github_billing:stop_near
        expr: |
          github_billing:page_before
            > ignoring (gauge) github_billing:kept{gauge=~"(budget|allowance)_exhaustion_timestamp_seconds"}
          or github_billing:page_before + 3 * 86400 > ignoring (gauge) github_billing:kept{gauge=~".*_earliest_.*"}
            and on (account_type, account, budget_id, scope, allowance) last_over_time(ALERTS{alertstate="firing",
              alertname=~"GitHubBudgetForecastToExceed|GitHubAllowanceRunningOut", severity="critical"}[1h])
          or github_billing:page_before and github_billing:nearly_used
            unless ignoring (gauge) github_billing:kept{gauge="allowance_exhaustion_timestamp_seconds"}

      # Budgets and allowances that have run out or are likely to. A date without odds counts as likely.
      # The last case keeps an alert on while the odds waver, but not into a new month.
      - record: github_billing:running_out
        expr: |
          group without (gauge) (
            github_billing:kept{gauge=~"(budget|allowance)_exhaustion_timestamp_seconds"}
              and ignoring (gauge) (
                github_billing:kept{gauge=~"(budget|allowance)_exhaustion_timestamp_seconds"}
                  < time() + 86400 * scalar(max(github_billing:threshold:forecast_days))
                or github_billing:kept{gauge=~".*_used_ratio"} >= scalar(max(github_billing:threshold:forecast_used_ratio)))
              unless ignoring (gauge)
                github_billing:kept{gauge=~".*_probability"} < scalar(max(github_billing:threshold:forecast_probability))
            or github_billing:stop_near
            or github_billing:nearly_used
            or github_billing:kept{gauge=~".*_probability"} >= scalar(max(github_billing:threshold:forecast_clear_probability))
              and on (account_type, account, budget_id, scope, allowance) last_over_time(ALERTS{alertstate="firing",
                alertname=~"GitHubBudgetForecastToExceed|GitHubAllowanceRunningOut"}[1h])
              unless on (account_type, account) github_billing:kept{gauge="period_start_timestamp_seconds"} > time() - 7200)

      # Spend after a stop that has been reached at one limit for 48 hours, by when the rows from before it have come.
      - record: github_billing:settled_after_stop_usd
        expr: |
          max without (gauge) (
            github_billing:kept{gauge="budget_spent_after_stop_usd"}
            and last_over_time(github_billing:kept{gauge="budget_spent_after_stop_usd"}[1d] offset 48h)
            and ignoring (gauge) github_billing:kept{gauge="budget_limit_usd"}
              == last_over_time(github_billing:kept{gauge="budget_limit_usd"}[1d] offset 48h)
            unless ignoring (gauge) changes(github_billing:kept{gauge=~"budget_(limit_usd|reached|hard_stop)"}[48h]) > 0)

      - record: github_billing:leaking_usd
        expr: |
          github_billing:settled_after_stop_usd
          and ignoring (gauge) github_billing:kept{gauge="budget_state"} == 3
          and on (account_type, account, budget_id, scope) (
            github_billing:settled_after_stop_usd - min_over_time(github_billing:settled_after_stop_usd[48h]) >= 1
            or last_over_time(ALERTS{alertname="GitHubHardStopNotHolding"}[1h]))
          unless on (account_type, account, budget_id) github_billing:duplicate

      # Spikes, of products and of single repositories, are in gross dollars: net is 0 while a loop eats the allowance.
      # One starts with this rise over a busy day, and goes on while half of that is left.
      - record: github_billing:least_spike_usd
        expr: |
          clamp_min(
            max by (account_type, account, product, organization, repository, team, cost_center, sku) (
              {__name__=~"github_billing_(product|spike)_usual_gross_usd"})
            * (scalar(max(github_billing:threshold:spike_factor)) - 1),
            scalar(max(github_billing:threshold:spike_usd)))

      - record: github_billing:spike_usd
        expr: |
          max by (account_type, account, product, organization, repository, team, cost_center, sku) (
            github_billing_product_peak_gross_usd - github_billing_product_usual_gross_usd
            or github_billing_spike_gross_usd - github_billing_spike_usual_gross_usd)
          > on (account_type, account, product, organization, repository, team, cost_center, sku) (
            github_billing:least_spike_usd / 2 and last_over_time(github_billing:spike_usd[2d]) or github_billing:least_spike_usd)

      # When each product last had a spike, if that was this month. For two days, a spike may be last month's.
      - record: github_billing:spiked_at
        expr: |
          max by (account_type, account, product) (timestamp(github_billing:spike_usd) or last_over_time(github_billing:spiked_at[1d]))
          >= on (account_type, account) group_left () github_billing:kept{gauge="period_start_timestamp_seconds"} + 2 * 86400

      # Each collector's last success in any replica or, if it has had none, when it was first seen.
      - record: github_billing:fresh_at
        expr: |
          max by (account_type, account, collector) (
            (
              max_over_time(github_billing_collector_last_success_timestamp_seconds[2d])
              or on (account_type, account, collector) last_over_time(github_billing:fresh_at[1h])
              or on (account_type, account, collector) time() + 0 * github_billing_collector_interval_seconds
            )
            and on (account_type, account, collector) last_over_time(github_billing_collector_interval_seconds[1h]))
          unless max by (account_type, account, collector) (last_over_time(github_billing_collector_available[1h])) == 0

  # A text must be true if its queries find nothing. Names are cut short, so that no text has over 500 characters.
  - name: github-billing-limits
    rules:
      - alert: GitHubBudgetNearLimit
        expr: |
          github_billing:watched * ignoring (gauge) github_billing:kept{gauge="budget_used_ratio"}
          >= scalar(max(github_billing:threshold:budget_warning_ratio))
        labels: {severity: warning}
        annotations: &near_limit
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall") $labels.entity }}
            is {{ $value | humanizePercentage }} used
          description: &budget >-
            {{ $id := printf "account_type=%q,account=%q,budget_id=%q,scope=%q" $labels.account_type $labels.account
            $labels.budget_id $labels.scope }}{{ $kept := print "github_billing:kept{" $id ",gauge=" -}}
            {{ $reached := query (print $kept "'budget_reached'} == 1") -}}
            {{ range query (print $kept "'budget_allowance_left'}") }}It allows only included use, of which
            {{ if match "minutes|credits" .Labels.allowance }}{{ printf "%.0f" .Value }}{{ else }}{{ printf "%.1f GB of" .Value }}{{ end }}
            {{ .Labels.allowance | reReplaceAll "_" " " }} are left. {{ else -}}
            {{ range query (print $kept "'budget_spent_usd'}") }}It has spent {{ printf "$%.2f" .Value -}}
            {{ range query (print $kept "'budget_limit_usd'}") }} of {{ printf "$%.2f" .Value }}{{ end -}}
            {{ if not $reached }}{{ range query (print $kept "'budget_forecast_usd'} >= 1") -}}
            , and is heading for {{ printf "$%.0f" .Value }}{{ end }}{{ end }}. {{ end }}{{ end -}}
            {{ range query (print $kept "'budget_exhaustion_timestamp_seconds'}") -}}
            It {{ if $reached }}ran{{ else }}runs{{ end }} out around {{ (toTime .Value).Format "Mon 2 Jan" }}. {{ end -}}
            {{ range query (print $kept "'budget_hard_stop'}") }}It has {{ if .Value }}a{{ else }}no{{ end }} hard stop. {{ end -}}
            {{ $spenders := print "max by (organization, repository, sku) (github_billing_budget_top_spender_usd{" $id "})" -}}
            {{ with query (print "sort_desc(topk(2, " $spenders "))") }}Top spenders of a week:{{ range $n, $top := . }}{{ if $n }},{{ end }}
            {{ print (or .Labels.organization $labels.account) (and .Labels.repository "/") .Labels.repository " " .Labels.sku | printf "%.50s" }}
            ({{ printf "$%.0f" .Value }}){{ end }}. {{ end }}Cut that use, or raise the budget.
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetnearlimit'

      # Low odds put the page off, as do a first poll that is about to bring them and a month's turn, when replicas differ.
      - alert: GitHubBudgetNearLimit
        expr: |
          github_billing:watched * ignoring (gauge) github_billing:kept{gauge="budget_used_ratio"}
            >= scalar(max(github_billing:threshold:budget_critical_ratio))
          unless ignoring (gauge) (
            (
              github_billing:kept{gauge=~".*_probability"} < scalar(max(github_billing:threshold:budget_critical_probability))
              or github_billing:watched unless github_billing:watched offset 15m and on (account_type, account) github_billing:unseen
              or github_billing:watched and on (account_type, account) github_billing_period_start_timestamp_seconds > time() - 900
            ) unless on (account_type, account, budget_id, scope)
              last_over_time(ALERTS{alertname="GitHubBudgetNearLimit", severity="critical"}[1h]))
        labels: {severity: critical}
        annotations: *near_limit

      - alert: GitHubBudgetForecastToExceed
        expr: |
          github_billing:watched and github_billing:running_out
          unless ignoring (gauge) github_billing:kept{gauge="budget_reached"} == 1
        for: 30m
        labels: {severity: warning}
        annotations: &forecast
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall") $labels.entity }}
            may run out this month
          description: *budget
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetforecasttoexceed'

      - alert: GitHubBudgetForecastToExceed
        expr: |
          github_billing:watched and github_billing:stop_near
          unless ignoring (gauge) github_billing:kept{gauge="budget_reached"} == 1
        for: 30m
        labels: {severity: critical}
        annotations:
          <<: *forecast
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall") $labels.entity }}
            is near its hard stop, which will block paid use

      # GitHub's figure moves within minutes, and the rows only hours later. The alert goes on while six hours take a usual day.
      - alert: GitHubBudgetBurningFast
        expr: |
          github_billing:watched * ignoring (gauge) github_billing:kept{gauge="budget_figure_usd"}
            - on (account_type, account, budget_id, scope) group_left ()
              min by (account_type, account, budget_id, scope) (min_over_time(github_billing_budget_figure_usd[6h]))
          > ignoring (gauge) (
            github_billing:kept{gauge="budget_usual_day_usd"} and on (account_type, account, budget_id, scope)
              last_over_time(ALERTS{alertname="GitHubBudgetBurningFast", alertstate="firing"}[1h])
            or github_billing:kept{gauge="budget_usual_day_usd"} + clamp_min(github_billing:kept{gauge="budget_usual_day_usd"}
              * (scalar(max(github_billing:threshold:spike_factor)) - 1), scalar(max(github_billing:threshold:spike_usd))))
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall") $labels.entity }}
            took {{ printf "$%.0f" $value }} in six hours, more than a usual whole day
          description: *budget
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetburningfast'

      - alert: GitHubBudgetExceeded
        expr: github_billing:watched and ignoring (gauge) github_billing:kept{gauge="budget_reached"} == 1
        labels: {severity: critical}
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall") $labels.entity }}
            is used up{{ $kept := printf "github_billing:kept{account_type=%q,account=%q,budget_id=%q,scope=%q,gauge="
            $labels.account_type $labels.account $labels.budget_id $labels.scope -}}
            {{ if query (print $kept "'budget_spent_after_stop_usd'} >= 0.005") }}, and its stop was set later or does not hold
            {{- else if query (print $kept "'budget_blocked'} == 1") }}, and paid use is blocked{{ end }}
          description: *budget
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetexceeded'

      # GitHub leaves out what was used before a budget was made, so a new one can be under its limit while its rows are over.
      # Only budgets whose spend is summed from rows have a kept `budget_info`.
      - alert: GitHubHardStopNotHolding
        expr: |
          github_billing:leaking_usd and ignoring (gauge) github_billing:kept{gauge="budget_info"}
          and ignoring (gauge) github_billing:kept{gauge="budget_limit_usd"} > 0
        labels: {severity: warning}
        annotations: &not_holding
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall") $labels.entity }}
            is new or its stop is not holding, with {{ printf "$%.2f" $value }} spent past it
          description: *budget
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubhardstopnotholding'

      - alert: GitHubHardStopNotHolding
        expr: |
          github_billing:leaking_usd unless ignoring (gauge) (
            github_billing:kept{gauge="budget_info"} and ignoring (gauge) github_billing:kept{gauge="budget_limit_usd"} > 0)
        labels: {severity: critical}
        annotations:
          <<: *not_holding
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall") $labels.entity }}
            has a stop that is not holding, with {{ printf "$%.2f" $value }} spent past it

      # A budget is watched if any account that lists it can measure it. Otherwise the enterprise's listing warns.
      - alert: GitHubBudgetUnwatched
        expr: |
          group without (gauge) (
            github_billing:kept{gauge="budget_unwatched", account_type="enterprise"}
            or on (budget_id) github_billing:kept{gauge="budget_unwatched"})
          unless on (budget_id) github_billing:kept{gauge=~"budget_(reached|users)", scope!="custom"}
        for: 3h
        labels: {severity: warning}
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall") $labels.entity }}
            could stop use without warning
          description: >-
            For hours the exporter has not been able to tell how near its hard stop is. The budget's status page and the
            command "github-billing-exporter check" say why, and which setting or permission mends it.
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetunwatched'

      # Where no stop follows, paid use is the budgets' business from a day after the allowance is gone.
      - alert: GitHubAllowanceRunningOut
        expr: |
          max without (gauge) (github_billing:kept{gauge="allowance_state"} == 2 or github_billing:running_out{allowance!=""})
          unless ignoring (gauge) (
            github_billing:kept{gauge="allowance_exhaustion_timestamp_seconds"} < time() - 86400
            unless ignoring (gauge) github_billing:page_before)
        for: 30m
        labels: {severity: warning}
        annotations: &allowance
          summary: >-
            {{ printf "%.39s" $labels.account }}: the allowance of {{ $labels.allowance | reReplaceAll "_" " " }}
            {{ if eq $value 2.0 }}is used up{{ else }}may not last the month{{ end }}
          description: >-
            {{ $id := printf "account_type=%q,account=%q,allowance=%q" $labels.account_type $labels.account $labels.allowance -}}
            {{ $kept := print "github_billing:kept{" $id ",gauge=" }}{{ $gone := query (print $kept "'allowance_state'} == 2") -}}
            {{ range query (print $kept "'allowance_used_ratio'}") }}It has used {{ .Value | humanizePercentage -}}
            {{ range query (print $kept "'allowance_included'}") }} of {{ printf "%.10g" .Value }}
            {{ if match "minutes|credits" $labels.allowance }}{{ $labels.allowance | reReplaceAll ".*_" "" }}{{ else }}GB{{ end }}{{ end -}}
            {{ range query (print $kept "'allowance_included_usd'}") }}, which are {{ printf "$%.0f" .Value }} of compute{{ end }}. {{ end -}}
            {{ range query (print $kept "'allowance_exhaustion_timestamp_seconds'}") -}}
            The allowance {{ if $gone }}ran{{ else }}runs{{ end }} out around {{ (toTime .Value).Format "Mon 2 Jan" }}. {{ end -}}
            {{ range query (print $kept "'allowance_hard_stop'}") -}}
            {{ if .Value }}A $0 budget is set to block{{ else }}GitHub bills{{ end }} use beyond it. {{ end -}}
            {{ $users := print "100 * max by (organization, repository) (github_billing_allowance_top_consumer_ratio{" $id "})" -}}
            {{ with query (print "sort_desc(topk(2, " $users "))") }}Top users this month:{{ range $n, $top := . }}{{ if $n }},{{ end }}
            {{ print (or .Labels.organization $labels.account) (and .Labels.repository "/") .Labels.repository | printf "%.50s" }}
            ({{ printf "%.0f%%" .Value }}){{ end }}. {{ end }}Cut that use, or see that a budget allows for it.
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githuballowancerunningout'

      - alert: GitHubAllowanceRunningOut
        expr: github_billing:stop_near{allowance!=""} unless ignoring (gauge) github_billing:kept{gauge="allowance_state"} == 2
        for: 30m
        labels: {severity: critical}
        annotations:
          <<: *allowance
          summary: '{{ printf "%.39s" $labels.account }}: a $0 hard stop is near, for lack of included {{ $labels.allowance | reReplaceAll "_" " " }}'

      # The stop has come. The label makes this a new alert, so that Alertmanager sends a new message.
      - alert: GitHubAllowanceRunningOut
        expr: github_billing:page_before and ignoring (gauge) github_billing:kept{gauge="allowance_state"} == 2
        labels: {severity: critical, state: used_up}
        annotations:
          <<: *allowance
          summary: '{{ printf "%.39s" $labels.account }}: a $0 hard stop applies, for lack of included {{ $labels.allowance | reReplaceAll "_" " " }}'

      - alert: GitHubCostCenterCapNearLimit
        expr: |
          max by (account_type, account, cost_center) (last_over_time(github_billing_cost_center_credit_cap_used_ratio[10m]))
          >= scalar(max(github_billing:threshold:cost_center_cap_ratio))
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: '{{ printf "%.39s: %.80s" $labels.account $labels.cost_center }} has used {{ $value | humanizePercentage }} of its cap on AI credits'
          description: >-
            Past the cap, this cost center's use is billed until the month ends, or refused if a budget stops it.
            Ask its owners to slow down, or check that its budget allows for paid use.
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account={{ $labels.account | urlquery }}&var-cost_center={{ $labels.cost_center | urlquery }}'
          # runbook_url: '<runbook-url>#githubcostcentercapnearlimit'

      # Enterprise seats, Advanced Security committers, and licence budgets.
      - alert: GitHubLicensesNearLimit
        expr: |
          max by (account_type, account, product) (max_over_time((
            label_replace(github_billing_licenses_consumed / (github_billing_licenses_purchased > 0), "product", "ghec", "", "")
            or github_billing_advanced_security_active_committers / (github_billing_advanced_security_purchased_committers > 0)
            or label_replace(github_billing_budget_used_licenses / (github_billing_budget_limit_licenses > 0),
              "product", "$1", "product_sku", "(.*)") unless on (account_type, account, budget_id) github_billing:duplicate)[10m:1m]))
          >= scalar(max(github_billing:threshold:licenses_ratio))
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: '{{ printf "%.39s: %s of %.80s" $labels.account ($value | humanizePercentage) $labels.product }} licences are in use'
          description: >-
            That is of those purchased, or of the fullest licence budget. At the limit, GitHub may refuse to assign more.
            Free those that are not used, or raise the limit.
          # dashboard_url: '<grafana-url>/d/github-billing-products?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githublicensesnearlimit'

      - alert: GitHubUserBudgetsExhausted
        expr: |
          sum by (account_type, account, product_sku) (
            max by (account_type, account, product_sku) (last_over_time(github_billing_user_budgets{state="exhausted"}[10m]))
            or github_billing:kept{gauge="budget_users"} unless on (account_type, account, budget_id) github_billing:duplicate)
          >= scalar(max(github_billing:threshold:exhausted_users))
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: '{{ printf "%.39s: the %.25s budget is used up for %.0f" $labels.account $labels.product_sku $value }} of its users'
          description: >-
            {{ $id := printf "account_type=%q,account=%q,product_sku=%q" $labels.account_type $labels.account $labels.product_sku -}}
            {{ $own := printf "label_replace(github_billing_budget_used_ratio{%s,scope='user',entity!=''} >= 1, 'user', '$1', 'entity', '(.*)')" $id -}}
            {{ $shared := printf "github_billing_budget_user_spent_usd{%s} >= ignoring (user) group_left () github_billing_budget_limit_usd" $id -}}
            {{ with query (printf "topk(3, group by (user) (%s or %s))" $own $shared) | sortByLabel "user" }}They include
            {{- range $n, $person := . }}{{ if $n }},{{ end }} {{ printf "%.39s" .Labels.user }}{{ end }}. {{ end -}}
            GitHub blocks each such user until the month ends. If they should go on working, raise their budgets.
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubuserbudgetsexhausted'

  # An organization leaves spikes, rises and late usage to the enterprise that counts it.
  - name: github-billing-usage-and-health
    rules:
      # A spike's alert lasts two days longer, because on a Monday morning the last three days hold no full working day.
      - alert: GitHubSpendSpike
        expr: |
          max_over_time(github_billing:spike_usd{sku=""}[2d])
          unless on (account_type, account) last_over_time(github_billing_account_info{within!=""}[2d])
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: '{{ printf "%.39s: %.40s use rose by $%.0f on a recent day" $labels.account $labels.product $value }}'
          description: &spike >-
            That is over a usual busy day, before discounts.
            {{ $id := printf "account_type=%q,account=%q" $labels.account_type $labels.account -}}
            {{ $scope := printf "organization=%q,repository=%q" $labels.organization $labels.repository -}}
            {{ with $labels.product }}{{ $scope = printf "product=%q" . }}{{ end -}}
            {{ $rises := print "(github_billing_spike_gross_usd{" $id "," $scope "} - github_billing_spike_usual_gross_usd)[2d:10m]" -}}
            {{ range query (print "topk(1, max_over_time(" $rises "))") }}The largest rise is
            {{ print (or .Labels.organization .Labels.cost_center $labels.account) (and .Labels.repository "/") .Labels.repository
            " " .Labels.sku | printf "%.70s" }} ({{ printf "$%.0f" .Value }}).
            {{ $of := printf "organization=%q,repository=%q,sku=%q" .Labels.organization .Labels.repository .Labels.sku -}}
            {{ range query (print "topk(1, max_over_time(github_billing_spike_workflow_gross_usd{" $of ",event!=''}[2d])) >= 0.1 * " .Value) -}}
            Its largest workflow is {{ .Labels.workflow | reReplaceAll "^.github/workflows/" "" | printf "%.50s" }} on
            {{ printf "%.20s ($%.0f" .Labels.event .Value -}}
            {{ if query (print "max_over_time(github_billing_spike_workflow_estimated{" $of "}[2d]) == 1") }}, from a sample{{ end }}).
            {{ end }}{{ end }}Ask the owners whether it is meant, and stop what is not.
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account={{ $labels.account | urlquery }}&var-product={{ $labels.product | urlquery }}'
          # runbook_url: '<runbook-url>#githubspendspike'

      # After a restart the teams are unknown for a moment, which must not make a second alert without one.
      - alert: GitHubRepositorySpike
        expr: |
          max by (account_type, account, organization, repository, team) (
            max_over_time(github_billing:spike_usd{sku!="", team!=""}[2d])
            or on (account_type, account, organization, repository) max_over_time(github_billing:spike_usd{sku!=""}[2d]))
          unless on (account_type, account) last_over_time(github_billing_account_info{within!=""}[2d])
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: >-
            {{ printf "%.39s" $labels.account }}: {{ with $labels.repository }}{{ printf "%.39s/%.50s" $labels.organization . }}
            {{- else }}use outside repositories{{ with $labels.organization }} in {{ printf "%.39s" . }}{{ end }}{{ end }}
            rose by {{ printf "$%.0f" $value }} on a recent day
          description: *spike
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account={{ $labels.account | urlquery }}{{ with $labels.organization }}&var-organization={{ . | urlquery }}{{ end }}'
          # runbook_url: '<runbook-url>#githubrepositoryspike'

      # It starts once there is a rise to name, and goes on while half of the rise that starts it is left.
      - alert: GitHubBillRising
        expr: |
          max by (account_type, account, product) (last_over_time(github_billing_forecast_gross_usd[10m]))
          and on (account_type, account, product) (
            github_billing_forecast_gross_usd
              >= github_billing_product_previous_gross_usd * scalar(max(github_billing:threshold:rise_factor))
              >= github_billing_product_previous_gross_usd + scalar(max(github_billing:threshold:rise_usd))
              and on (account_type, account, product) github_billing_product_top_rise_usd
              unless on (account_type, account, product) (github_billing:spiked_at or github_billing:spike_usd or github_billing_product_stopped == 1)
            or last_over_time(github_billing_forecast_gross_usd[10m])
              > last_over_time(github_billing_product_previous_gross_usd[10m]) * (1 + scalar(max(github_billing:threshold:rise_factor))) / 2
              and on (account_type, account, product) last_over_time(ALERTS{alertname="GitHubBillRising", alertstate="firing"}[1h]))
          unless on (account_type, account) last_over_time(github_billing_account_info{within!=""}[2d])
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: '{{ printf "%.39s: %.40s use is heading for $%.0f this month" $labels.account $labels.product $value }}, well over last month'
          description: >-
            {{ $id := printf "{account_type=%q,account=%q,product=%q}" $labels.account_type $labels.account $labels.product -}}
            {{ range query (print "max(github_billing_product_previous_gross_usd" $id ")") }}Last month it was {{ printf "$%.0f" .Value }}. {{ end -}}
            {{ range query (print "topk(1, github_billing_product_top_rise_usd" $id ")") }}The largest rise over the same days is
            {{ print (or .Labels.organization $labels.account) (and .Labels.repository "/") .Labels.repository " " .Labels.sku | printf "%.120s" }}
            ({{ printf "$%.0f" .Value }}{{ range query (print "min(github_billing_product_top_rise_since_timestamp_seconds" $id ")") }}, since
            {{ (toTime .Value).Format "2 January" }}{{ end }}). {{ end }}Amounts are before discounts. Ask the owners whether it is meant, and stop what is not.
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account={{ $labels.account | urlquery }}&var-product={{ $labels.product | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillrising'

      - alert: GitHubBillingExporterDown
        expr: group(github_billing:down)
        for: 5m
        labels: {severity: warning}
        annotations: &exporter_down
          summary: A GitHub billing exporter is down, so its budgets are not being watched
          description: >-
            {{ with query "topk(3, group by (account) (github_billing:down{account!=''}))" | sortByLabel "account" }}The missing accounts include
            {{- range $n, $missing := . }}{{ if $n }},{{ end }} {{ printf "%.39s" .Labels.account }}{{ end }}. {{ end -}}
            Alerts of budgets keep their last figures meanwhile. Read the scrape error on Prometheus's Targets page, and then the exporter's log.
          # dashboard_url: '<grafana-url>/d/github-billing-health'
          # runbook_url: '<runbook-url>#githubbillingexporterdown'

      - alert: GitHubBillingExporterDown
        expr: group(github_billing:down)
        for: 1h
        labels: {severity: critical}
        annotations: *exporter_down

      # The day's longest interval counts, so that the end of rate-limit stretching makes nothing stale at a stroke.
      - alert: GitHubBillingDataStale
        expr: |
          time() - github_billing:fresh_at >= on (account_type, account, collector) clamp_min(
            max by (account_type, account, collector) (max_over_time(github_billing_collector_interval_seconds[1d]))
              * scalar(max(github_billing:threshold:stale_polls)),
            60 * scalar(max(github_billing:threshold:stale_minutes)))
          or on (account_type, account, collector) time() - github_billing:fresh_at
            unless on (account_type, account, collector) max_over_time(github_billing_collector_last_success_timestamp_seconds[2d])
        for: 30m
        labels: {severity: warning}
        annotations: &data_stale
          summary: '{{ printf "%.39s" $labels.account }}: GitHub {{ $labels.collector }} data is out of date'
          description: >-
            No poll has succeeded for {{ printf "%.0f" $value | humanizeDuration | reReplaceAll ` \d+s$` "" }}, so the alerts that rest on it
            cannot see what has happened since. Find the reason in the exporter's log, or run: github-billing-exporter check
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingdatastale'

      # The alerts of budgets stand on these two collectors. The page always follows the warning.
      - alert: GitHubBillingDataStale
        expr: |
          time() - github_billing:fresh_at{collector=~"usage|budgets"} >= 3600 * scalar(max(github_billing:threshold:stale_critical_hours))
          and on (account_type, account, collector)
            last_over_time(ALERTS{alertname="GitHubBillingDataStale", alertstate="firing", severity="warning"}[1h])
        labels: {severity: critical}
        annotations: *data_stale

      - alert: GitHubBillingUsageLate
        expr: |
          min by (account_type, account) (last_over_time(github_billing_usage_late_seconds[10m])) / 86400
            > scalar(max(github_billing:threshold:usage_late_days))
          unless on (account_type, account) last_over_time(github_billing_account_info{within!=""}[2d])
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: '{{ printf "%.39s: no new usage has arrived for %.1f days" $labels.account $value }}'
          description: >-
            This account has usage every day, and no hard stop explains the gap. Budgets may be fuller than they look.
            Compare with GitHub's billing page, and check that workflows still run.
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingusagelate'

      # The summary and the rows are read separately, and one can be ahead. One missed summary does not restart the wait.
      - alert: GitHubBillingTotalsDisagree
        expr: |
          min by (account_type, account) (abs(last_over_time(github_billing_reconciliation_difference_usd[1h])))
            > scalar(max(github_billing:threshold:disagreement_usd))
          unless min by (account_type, account) (abs(last_over_time(github_billing_reconciliation_difference_usd[1h])))
            <= scalar(max(github_billing:threshold:disagreement_ratio)) * sum by (account_type, account) (
              max by (account_type, account, organization, cost_center, product, sku) (github_billing_usage_net_usd))
        for: 6h
        labels: {severity: warning}
        annotations:
          summary: '{{ printf "%.39s: exported spend is $%.2f" $labels.account $value }} away from GitHub''s own total'
          description: >-
            The gap has lasted for hours. The spend of a budget that is summed from usage may be wrong by as much.
            Check that the token can see every cost center.
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingtotalsdisagree'

      - alert: GitHubBillingTokenExpiring
        expr: |
          min by (account_type, account) (last_over_time(github_billing_token_expiry_timestamp_seconds[10m]))
          < time() + 86400 * scalar(max(github_billing:threshold:token_days))
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: '{{ printf "%.39s" $labels.account }}: the exporter''s GitHub token needs replacing'
          description: >-
            It is valid until {{ (toTime $value).Format "Mon 2 Jan 15:04 UTC" }}. From then on every poll fails and budgets
            are not watched. Replace it with one that has the same permissions.
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingtokenexpiring'
