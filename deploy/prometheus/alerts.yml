# Recording rules and alerts for github-billing-exporter. See docs/alerts.md.
#
# Keep them in one group: its rules run in order, so an alert sees what the
# rules above it recorded in the same evaluation.
groups:
  - name: github-billing
    rules:
      # ---------------------------------------------------------------------
      # Thresholds. Change the number inside vector() and reload Prometheus.
      # ---------------------------------------------------------------------

      # Share of a dollar budget that warns, and that pages.
      - record: github_billing:threshold:budget_warning_ratio
        expr: vector(0.75)
      - record: github_billing:threshold:budget_critical_ratio
        expr: vector(0.90)

      # A forecast counts once this share of the budget or allowance is used,
      # or once the day it runs out is this near.
      - record: github_billing:threshold:forecast_used_ratio
        expr: vector(0.10)
      - record: github_billing:threshold:forecast_days
        expr: vector(14)

      # A budget's hard stop pages when it is this near.
      - record: github_billing:threshold:hard_stop_days
        expr: vector(2)

      # Share of an allowance that alerts where there is no forecast.
      - record: github_billing:threshold:allowance_ratio
        expr: vector(0.90)

      # A spike is this many times a busy day, and this many dollars more.
      - record: github_billing:threshold:spike_factor
        expr: vector(2)
      - record: github_billing:threshold:spike_usd
        expr: vector(50)

      # Share of licences in use that warns.
      - record: github_billing:threshold:licenses_ratio
        expr: vector(0.90)

      # Number of exhausted per-user budgets that warns.
      - record: github_billing:threshold:exhausted_users
        expr: vector(1)

      # Data is stale after this many polls' time, but not under these minutes.
      - record: github_billing:threshold:stale_polls
        expr: vector(3)
      - record: github_billing:threshold:stale_minutes
        expr: vector(45)

      # Totals disagree beyond both these dollars and this share of net spend.
      - record: github_billing:threshold:disagreement_usd
        expr: vector(5)
      - record: github_billing:threshold:disagreement_ratio
        expr: vector(0.01)

      # Days of notice before a token expires.
      - record: github_billing:threshold:token_days
        expr: vector(7)

      # ---------------------------------------------------------------------
      # Recording rules.
      #
      # Aggregating leaves one series however many replicas run.
      # last_over_time carries a value across a restart, which would otherwise
      # resolve every alert and page again a minute later. It also keeps a
      # withdrawn series for ten minutes, so alerts that compare a forecast
      # with the present wait longer than that before they fire.
      # ---------------------------------------------------------------------

      # Organizations whose money a configured enterprise already counts.
      # topk keeps joins one-to-one while an organization changes enterprise.
      - record: account:github_billing_within:info
        expr: |
          topk by (account_type, account) (1,
            group by (account_type, account, within) (
              last_over_time(github_billing_account_info{within!=""}[10m])))

      - record: budget:github_billing_spent_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_spent_usd{scope!="user"}[10m]))

      - record: budget:github_billing_used_licenses:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_used_licenses[10m]))

      - record: budget:github_billing_exhausted_users:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_users{state="exhausted"}[10m]))

      # Budgets of GitHub's whose use is known. Custom ones are left out: their
      # ids are names, which two accounts can give to different budgets.
      - record: budget:github_billing_measured:info
        expr: |
          group by (account_type, account, budget_id) (
            budget:github_billing_spent_usd:max{scope!="custom"}
            or budget:github_billing_used_licenses:max{scope!="custom"}
            or budget:github_billing_exhausted_users:max)

      # An organization's listing of a budget that its enterprise measures too.
      - record: budget:github_billing_duplicate:info
        expr: |
          budget:github_billing_measured:info
            * on (account_type, account) group_left (within) account:github_billing_within:info
          and on (within, budget_id)
          label_replace(budget:github_billing_measured:info{account_type="enterprise"},
            "within", "$1", "account", "(.+)")

      # The shared dollar budgets, each once. The budget alerts cover only these.
      - record: budget:github_billing_limit_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_limit_usd{scope!~"user|multi_user_customer|multi_user_cost_center"}[10m]))
          unless on (account_type, account, budget_id) budget:github_billing_duplicate:info

      - record: budget:github_billing_used_ratio:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_used_ratio{scope!="user"}[10m]))
          and budget:github_billing_limit_usd:max > 0

      - record: budget:github_billing_hard_stop:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_hard_stop{scope!="user"}[10m]))

      - record: budget:github_billing_forecast_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_forecast_usd[10m]))

      - record: budget:github_billing_exhaustion_timestamp_seconds:min
        expr: |
          min by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_exhaustion_timestamp_seconds[10m]))
          and budget:github_billing_limit_usd:max

      # Budgets that are used up. A $0 budget is, from the first cent.
      - record: budget:github_billing_reached:info
        expr: |
          group without () (
            budget:github_billing_used_ratio:max >= 1
            or (budget:github_billing_spent_usd:max > 0 and budget:github_billing_limit_usd:max == 0))

      # Days until a budget that is not yet used up runs out. A forecast time
      # can slip into the past between polls, so it counts for another day.
      - record: budget:github_billing_days_left:min
        expr: |
          (budget:github_billing_exhaustion_timestamp_seconds:min - time()) / 86400 > -1
          unless budget:github_billing_reached:info

      - record: allowance:github_billing_used_ratio:max
        expr: |
          max by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_used_ratio[10m]))

      - record: allowance:github_billing_hard_stop:max
        expr: |
          max by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_hard_stop[10m]))

      - record: allowance:github_billing_exhaustion_timestamp_seconds:min
        expr: |
          min by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_exhaustion_timestamp_seconds[10m]))

      # Allowances that run out this month, or already have.
      - record: allowance:github_billing_running_out:info
        expr: |
          group without () (
            allowance:github_billing_exhaustion_timestamp_seconds:min
              < time() + 86400 * scalar(github_billing:threshold:forecast_days)
            or (
              allowance:github_billing_exhaustion_timestamp_seconds:min
              and allowance:github_billing_used_ratio:max >= scalar(github_billing:threshold:forecast_used_ratio))
            or (
              allowance:github_billing_used_ratio:max >= scalar(github_billing:threshold:allowance_ratio)
              unless on (account_type, account) last_over_time(github_billing_forecast_gross_usd[10m]))
            or allowance:github_billing_used_ratio:max >= 1)

      - record: account:github_billing_day_of_month:min
        expr: |
          1 + floor((time() - max by (account_type, account) (
            last_over_time(github_billing_period_start_timestamp_seconds[10m]))) / 86400)

      # Gross, because net stays at zero while a runaway job eats the allowance.
      - record: day:github_billing_gross_usd:max
        expr: |
          max by (account_type, account, product, day) (
            last_over_time(github_billing_daily_gross_usd[10m]))
          unless on (account_type, account) account:github_billing_within:info

      # Today and the two days before it, since usage arrives up to two days
      # late. count_values turns a day's number into a label.
      - record: day:github_billing_gross_usd:recent
        expr: |
          day:github_billing_gross_usd:max
          and on (account_type, account, day)
          label_replace(
            count_values by (account_type, account) ("day", account:github_billing_day_of_month:min)
            or count_values by (account_type, account) ("day", account:github_billing_day_of_month:min - 1)
            or count_values by (account_type, account) ("day", account:github_billing_day_of_month:min - 2),
            "day", "0$1", "day", "([0-9])")

      # Last month's spend spread over 21 working days.
      - record: product:github_billing_gross_usd:previous_working_day
        expr: |
          sum by (account_type, account, product) (
            max by (account_type, account, product, sku) (
              last_over_time(github_billing_previous_month_gross_usd[10m]))) / 21

      # A busy day is the larger of last month's working day and this month's
      # second dearest earlier day: weekends do not lower it, and one spike does
      # not hide the next. It is 0 for a new product, and absent until the
      # account has either a last month or five earlier days.
      - record: product:github_billing_gross_usd:busy_day
        expr: |
          max by (account_type, account, product) (
            bottomk by (account_type, account, product) (1,
              topk by (account_type, account, product) (2,
                day:github_billing_gross_usd:max unless day:github_billing_gross_usd:recent))
            or product:github_billing_gross_usd:previous_working_day
            or 0 * day:github_billing_gross_usd:recent)
          and on (account_type, account) (
            product:github_billing_gross_usd:previous_working_day
            or account:github_billing_day_of_month:min >= 8)

      # Everything counted in licences: enterprise seats (product "ghec"),
      # Advanced Security committers, and licence budgets (with a budget_id).
      - record: pool:github_billing_licenses_used:max
        expr: |
          max by (account_type, account, product, budget_id, scope, entity) (
            label_replace(last_over_time(github_billing_licenses_consumed[10m]), "product", "ghec", "", "")
            or last_over_time(github_billing_advanced_security_active_committers[10m])
            or label_replace(budget:github_billing_used_licenses:max, "product", "$1", "product_sku", "(.*)"))
          unless on (account_type, account, budget_id) budget:github_billing_duplicate:info

      - record: pool:github_billing_licenses_limit:max
        expr: |
          max by (account_type, account, product, budget_id, scope, entity) (
            label_replace(last_over_time(github_billing_licenses_purchased[10m]), "product", "ghec", "", "")
            or last_over_time(github_billing_advanced_security_purchased_committers[10m])
            or label_replace(last_over_time(github_billing_budget_limit_licenses[10m]), "product", "$1", "product_sku", "(.*)"))
          > 0

      # When a collector's data turns stale, by its freshest replica.
      - record: collector:github_billing_stale_timestamp_seconds:max
        expr: |
          max by (account_type, account, collector) (
            github_billing_collector_last_success_timestamp_seconds
            + clamp_min(
                github_billing_collector_interval_seconds * scalar(github_billing:threshold:stale_polls),
                60 * scalar(github_billing:threshold:stale_minutes))
            or github_billing_collector_last_success_timestamp_seconds
            + 60 * scalar(github_billing:threshold:stale_minutes))

      # Collectors not known to be fresh, which includes those that have never
      # succeeded. The latest deadline ever recorded holds, so neither a restart
      # nor the end of rate-limit stretching makes data stale at a stroke.
      - record: collector:github_billing_stale:info
        expr: |
          group by (account_type, account, collector) (
            last_over_time(github_billing_collector_interval_seconds[10m])
            or last_over_time(github_billing_collector_success[10m]))
          unless max_over_time(collector:github_billing_stale_timestamp_seconds:max[2d]) > time()
          unless max by (account_type, account, collector) (
            last_over_time(github_billing_collector_available[10m])) == 0

      # Scrape jobs with no replica up. The second half finds a job that has
      # vanished, or has another name, by the accounts nothing reports any more.
      - record: job:github_billing_down:info
        expr: |
          group by (job) (
            max by (job) (up{job=~".*github-billing-exporter.*"}) == 0
            or (
              last_over_time(github_billing_collector_success[1d])
              unless on (account_type, account) github_billing_collector_success
              unless on (job) up == 1))

      - record: account:github_billing_net_usd:sum
        expr: |
          sum by (account_type, account) (
            max by (account_type, account, organization, cost_center, product, sku) (
              last_over_time(github_billing_usage_net_usd[10m])))

      # Held for an hour, so that one missed summary does not restart the wait.
      - record: account:github_billing_disagreement_usd:min
        expr: |
          min by (account_type, account) (
            abs(last_over_time(github_billing_reconciliation_difference_usd[1h])))

      # ---------------------------------------------------------------------
      # Alerts.
      #
      # Templates put label values into queries with %q, because names can hold
      # quotes and backslashes.
      # ---------------------------------------------------------------------

      # Spend changes once a poll and does not flicker, so the alerts on it fire
      # at once. Their levels overlap; Alertmanager lets the gravest through.
      - alert: GitHubBudgetNearLimit
        expr: budget:github_billing_used_ratio:max >= scalar(github_billing:threshold:budget_warning_ratio)
        labels:
          severity: warning
        annotations: &near_limit
          summary: >-
            {{ $labels.account }}: the {{ or $labels.product_sku "overall" }} budget of
            {{ $labels.entity }} is {{ $value | humanizePercentage }} used
          description: &budget_description >-
            {{ $b := printf "{account_type=%q,account=%q,budget_id=%q,entity=%q}"
            $labels.account_type $labels.account $labels.budget_id $labels.entity -}}
            {{ $reached := query (print "budget:github_billing_reached:info" $b) -}}
            {{ $forecast := query (print "budget:github_billing_forecast_usd:max" $b) -}}
            The {{ or $labels.product_sku "overall" }} budget of {{ $labels.entity }}
            ({{ $labels.scope }} scope, id {{ $labels.budget_id }}) has spent
            {{ range query (print "budget:github_billing_spent_usd:max" $b) -}}
            {{ if and (gt .Value 0.0) (lt .Value 0.005) }}under $0.01{{ else }}{{ printf "$%.2f" .Value }}{{ end -}}
            {{ else }}an unknown amount{{ end }} of
            {{ range query (print "budget:github_billing_limit_usd:max" $b) }}{{ printf "$%.2f" .Value }}{{ end }}.
            {{ range query (print "budget:github_billing_exhaustion_timestamp_seconds:min" $b) -}}
            It {{ if $reached }}ran{{ else }}runs{{ end }} out around {{ (toTime .Value).Format "Mon 2 Jan 15:04 UTC" }}.
            {{ else }}{{ if $reached }}{{ else if $forecast }}It is expected to last the month.
            {{ else }}There is no forecast of when it runs out.
            {{ end }}{{ end -}}
            {{ range $forecast }}The forecast for the month is {{ printf "$%.2f" .Value }}.
            {{ end -}}
            {{ if query (print "budget:github_billing_hard_stop:max" $b " == 1") -}}
            It has a hard stop: {{ if $reached }}usage is now blocked{{ else }}usage will stop at the limit{{ end }}.
            {{- else -}}
            It has no hard stop: usage continues past the limit and is billed.
            {{- end }}
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetnearlimit

      - alert: GitHubBudgetNearLimit
        expr: budget:github_billing_used_ratio:max >= scalar(github_billing:threshold:budget_critical_ratio)
        labels:
          severity: critical
        annotations: *near_limit

      # A $0 budget with a hard stop is routine, and can show spend from before
      # it was made. GitHubAllowanceRunningOut says when such a budget bites.
      - alert: GitHubBudgetExceeded
        expr: |
          budget:github_billing_reached:info
          unless (budget:github_billing_limit_usd:max == 0 and budget:github_billing_hard_stop:max == 1)
        labels:
          severity: critical
        annotations:
          summary: >-
            {{ $labels.account }}: the {{ or $labels.product_sku "overall" }} budget of
            {{ $labels.entity }} is used up, and
            {{ if query (printf "budget:github_billing_hard_stop:max{account_type=%q,account=%q,budget_id=%q} == 1"
            $labels.account_type $labels.account $labels.budget_id) }}usage is blocked{{ else }}spending continues{{ end }}
          description: *budget_description
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetexceeded

      - alert: GitHubBudgetForecastToExceed
        expr: |
          budget:github_billing_days_left:min < scalar(github_billing:threshold:forecast_days)
          or (
            budget:github_billing_days_left:min
            and budget:github_billing_used_ratio:max >= scalar(github_billing:threshold:forecast_used_ratio))
        for: 30m
        labels:
          severity: warning
        annotations: &forecast_to_exceed
          summary: >-
            {{ $labels.account }}: the {{ or $labels.product_sku "overall" }} budget of
            {{ $labels.entity }} runs out
            {{ if lt $value 1.0 }}within a day{{ else }}in {{ printf "%.1f" $value }} days{{ end }}
          description: *budget_description
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetforecasttoexceed

      - alert: GitHubBudgetForecastToExceed
        expr: |
          budget:github_billing_days_left:min < scalar(github_billing:threshold:hard_stop_days)
          and budget:github_billing_hard_stop:max == 1
        for: 30m
        labels:
          severity: critical
        annotations: *forecast_to_exceed

      # A day after the allowance is gone, paid use is the budgets' business.
      # An organization inside an enterprise shares the enterprise's allowance.
      - alert: GitHubAllowanceRunningOut
        expr: |
          allowance:github_billing_running_out:info
          unless allowance:github_billing_hard_stop:max == 1
          unless allowance:github_billing_exhaustion_timestamp_seconds:min < time() - 86400
          unless on (account_type, account) account:github_billing_within:info
        for: 30m
        labels:
          severity: warning
        annotations: &allowance_running_out
          summary: >-
            {{ $labels.account }}: the included {{ $labels.allowance }} allowance is
            {{ if query (printf "allowance:github_billing_used_ratio:max{account_type=%q,account=%q,allowance=%q} >= 1"
            $labels.account_type $labels.account $labels.allowance) }}used up{{ else }}running out{{ end }}
          description: >-
            {{ $a := printf "{account_type=%q,account=%q,allowance=%q}"
            $labels.account_type $labels.account $labels.allowance -}}
            {{ $gone := query (print "allowance:github_billing_used_ratio:max" $a " >= 1") -}}
            {{ $labels.account }} has used
            {{ range query (print "allowance:github_billing_used_ratio:max" $a) }}{{ humanizePercentage .Value -}}
            {{ else }}an unknown share{{ end }} of its {{ $labels.allowance }} allowance
            {{- range query (print "max(last_over_time(github_billing_allowance_included" $a "[10m]))") }}
            ({{ printf "%.10g" .Value }}
            {{ if eq $labels.allowance "actions_minutes" }}minutes{{ else if eq $labels.allowance "ai_credits" }}credits{{ else }}GB{{ end }})
            {{- end }}.
            {{ range query (print "allowance:github_billing_exhaustion_timestamp_seconds:min" $a) -}}
            It {{ if $gone }}ran{{ else }}runs{{ end }} out around {{ (toTime .Value).Format "Mon 2 Jan 15:04 UTC" }}.
            {{ end -}}
            {{ if query (print "allowance:github_billing_hard_stop:max" $a " == 1") -}}
            A $0 budget with a hard stop follows: {{ if $gone }}usage is now blocked{{ else }}usage will stop when it is gone{{ end }}.
            {{- else -}}
            Use beyond it is billed.
            {{- end }}
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githuballowancerunningout

      - alert: GitHubAllowanceRunningOut
        expr: allowance:github_billing_running_out:info and allowance:github_billing_hard_stop:max == 1
        for: 30m
        labels:
          severity: critical
        annotations: *allowance_running_out

      - alert: GitHubSpendSpike
        expr: |
          max by (account_type, account, product) (day:github_billing_gross_usd:recent)
            > product:github_billing_gross_usd:busy_day * scalar(github_billing:threshold:spike_factor)
            > product:github_billing_gross_usd:busy_day + scalar(github_billing:threshold:spike_usd)
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.account }}: {{ $labels.product }} usage jumped to {{ printf "$%.2f" $value }} in a day'
          description: >-
            {{ $p := printf "{account_type=%q,account=%q,product=%q}"
            $labels.account_type $labels.account $labels.product -}}
            {{ $labels.account }} used {{ printf "$%.2f" $value }} of {{ $labels.product }} on day
            {{ range query (print "topk(1, day:github_billing_gross_usd:recent" $p ")") }}{{ .Labels.day }}{{ end }}
            of this month, against
            {{ range query (print "product:github_billing_gross_usd:busy_day" $p) }}{{ printf "$%.2f" .Value }}{{ end }}
            on a usual busy day. Both are before discounts and included use.
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubspendspike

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
            {{ $p := printf "account_type=%q,account=%q,product=%q"
            $labels.account_type $labels.account $labels.product -}}
            {{ range query (printf "topk(1, pool:github_billing_licenses_used:max{%s} / pool:github_billing_licenses_limit:max)" $p) -}}
            {{ $pool := printf "{%s,budget_id=%q,entity=%q}" $p .Labels.budget_id .Labels.entity -}}
            {{ $labels.account }} uses
            {{ query (print "pool:github_billing_licenses_used:max" $pool) | first | value | printf "%.0f" }} of the
            {{ query (print "pool:github_billing_licenses_limit:max" $pool) | first | value | printf "%.0f" }}
            {{ $labels.product }} licences
            {{ if .Labels.budget_id }}in the budget of {{ .Labels.entity }} ({{ .Labels.scope }} scope, id {{ .Labels.budget_id }})
            {{- else }}it has purchased{{ end }}.
            {{ end -}}
            At the limit, GitHub may refuse to assign more.
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githublicensesnearlimit

      - alert: GitHubUserBudgetsExhausted
        expr: |
          sum by (account_type, account, product_sku) (
            max by (account_type, account, product_sku) (
              last_over_time(github_billing_user_budgets{state="exhausted"}[10m]))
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
            {{ printf "%.0f" $value }} per-user {{ $labels.product_sku }}
            {{ if eq $value 1.0 }}budget is{{ else }}budgets are{{ end }} used up in {{ $labels.account }}.
            GitHub blocks each such user until the month ends or the budget is raised.
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubuserbudgetsexhausted

      # build_info keeps this quiet for an exporter scraped under another name.
      - alert: GitHubBillingExporterDown
        expr: |
          group(job:github_billing_down:info)
          or (absent(up{job=~".*github-billing-exporter.*"}) unless on () github_billing_build_info)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The GitHub billing exporter is down, so budgets are not being watched
          description: >-
            {{ range query "job:github_billing_down:info" | sortByLabel "job" -}}
            No replica of the job {{ .Labels.job }} can be scraped.
            {{ else -}}
            Prometheus has no target for the exporter.
            {{ end -}}
            Its budget alerts will resolve for lack of data, not because spending has stopped.
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbillingexporterdown

      # The budget alerts stand on these two collectors.
      - alert: GitHubBillingDataStale
        expr: collector:github_billing_stale:info{collector=~"usage|budgets"}
        for: 30m
        labels:
          severity: critical
        annotations: &data_stale
          summary: '{{ $labels.account }}: GitHub {{ $labels.collector }} data is out of date'
          description: >-
            The {{ $labels.collector }} collector of {{ $labels.account }}
            {{ range query (printf "time() - max(max_over_time(github_billing_collector_last_success_timestamp_seconds{account_type=%q,account=%q,collector=%q}[2d]))"
            $labels.account_type $labels.account $labels.collector) -}}
            last succeeded {{ printf "%.0f" .Value | humanizeDuration }} ago
            {{- else }}has no successful poll on record{{ end }}.
            Alerts that rest on it cannot see what has happened since.
            The exporter's log has the reason.
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbillingdatastale

      - alert: GitHubBillingDataStale
        expr: collector:github_billing_stale:info{collector!~"usage|budgets"}
        for: 30m
        labels:
          severity: warning
        annotations: *data_stale

      # The summary and the usage rows are read separately, and one can be ahead.
      - alert: GitHubBillingTotalsDisagree
        expr: |
          account:github_billing_disagreement_usd:min > scalar(github_billing:threshold:disagreement_usd)
          unless account:github_billing_disagreement_usd:min
            <= account:github_billing_net_usd:sum * scalar(github_billing:threshold:disagreement_ratio)
        for: 6h
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.account }}: exported spend is {{ printf "$%.2f" $value }} away from GitHub''s own total'
          description: >-
            {{ $a := printf "{account_type=%q,account=%q}" $labels.account_type $labels.account -}}
            GitHub's summary for {{ $labels.account }} is {{ printf "$%.2f" $value }}
            {{ if query (print "max(last_over_time(github_billing_reconciliation_difference_usd" $a "[1h])) > 0") -}}
            above{{ else }}below{{ end }} the exported net spend
            {{- range query (print "account:github_billing_net_usd:sum" $a) }} of {{ printf "$%.2f" .Value }}{{ end }},
            and the gap has lasted for hours. Budget spend that is computed from usage may be wrong by as much.
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbillingtotalsdisagree

      - alert: GitHubBillingTokenExpiring
        expr: |
          min by (account_type, account) (last_over_time(github_billing_token_expiry_timestamp_seconds[10m]))
          < time() + 86400 * scalar(github_billing:threshold:token_days)
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.account }}: the exporter''s GitHub token needs replacing'
          description: >-
            The token for {{ $labels.account }} is valid until {{ (toTime $value).Format "Mon 2 Jan 15:04 UTC" }}.
            From then on every poll fails and budgets are not watched.
          runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbillingtokenexpiring
