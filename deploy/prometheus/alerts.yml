# Recording rules and alerts for github-billing-exporter. See docs/alerts.md.
# In the source tree, deploy/prometheus/build makes this file from deploy/prometheus/rules/.
#
# Keep the rules in one group. They run in order, so each sees what those above it have just recorded.
# The links of an alert stay comments until their addresses are known.
groups:
  - name: github-billing
    rules:

      # THRESHOLDS. Change the number inside vector() and reload Prometheus.

      # The share of a dollar budget that warns, and that pages.
      - record: github_billing:threshold:budget_warning_ratio
        expr: vector(0.75)
      - record: github_billing:threshold:budget_critical_ratio
        expr: vector(0.90)

      # That page is left out while the chance of an overrun is under this. With 0 it is always sent.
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

      # A hard stop pages when it is this many days away.
      - record: github_billing:threshold:hard_stop_days
        expr: vector(2)

      # The same for the $0 hard stop that follows an allowance. Write vector(31) to page on any forecast.
      - record: github_billing:threshold:allowance_stop_days
        expr: github_billing:threshold:hard_stop_days

      # The share of an allowance that alerts where the chance of running out is unknown.
      - record: github_billing:threshold:allowance_ratio
        expr: vector(0.90)

      # The share of a cost center's cap on AI credits that warns.
      - record: github_billing:threshold:cost_center_cap_ratio
        expr: vector(0.90)

      # A spike is this many times a busy day, and this many dollars more.
      - record: github_billing:threshold:spike_factor
        expr: vector(2)
      - record: github_billing:threshold:spike_usd
        expr: vector(50)

      # The share of licences in use that warns.
      - record: github_billing:threshold:licenses_ratio
        expr: vector(0.90)

      # The number of exhausted per-user budgets that warns.
      - record: github_billing:threshold:exhausted_users
        expr: vector(1)

      # Data is stale after this many polls' time, but not under these minutes.
      - record: github_billing:threshold:stale_polls
        expr: vector(3)
      - record: github_billing:threshold:stale_minutes
        expr: vector(45)

      # Stale usage or budgets page once they are this many hours old.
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

      # ACCOUNTS: which of them can be seen just now.
      #
      # The rules below read each of the exporter's gauges in the same three steps:
      #   max by (...)            leaves one series however many replicas run;
      #   last_over_time([10m])   carries a value across a restart or a few failed scrapes;
      #   or ... unseen:info      keeps the last value for longer while the account cannot be seen.
      # A withdrawn series therefore stays for ten minutes, so alerts on a forecast wait longer than that.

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

      # Accounts whose usage or budgets no replica has read since it started.
      - record: account:github_billing_unread:info
        expr: |
          group by (account_type, account) (
            github_billing_collector_interval_seconds{collector=~"usage|budgets"}
            unless on (account_type, account, collector) github_billing_collector_last_success_timestamp_seconds
            unless on (account_type, account, collector) github_billing_collector_available == 0)

      # The end of the month, for accounts that have been read.
      - record: account:github_billing_period_end_timestamp_seconds:max
        expr: |
          max by (account_type, account) (github_billing_period_end_timestamp_seconds)
          unless account:github_billing_unread:info

      # Accounts that were read in the last day and in this month, and whose exporter
      # is now down or has started again without reaching GitHub.
      - record: account:github_billing_unseen:info
        expr: |
          last_over_time(account:github_billing_period_end_timestamp_seconds:max[1d]) > time()
          unless account:github_billing_period_end_timestamp_seconds:max
          and on () (job:github_billing_down:info or account:github_billing_unread:info)

      # Accounts in the first quarter of an hour of their first poll of usage.
      - record: account:github_billing_starting:info
        expr: |
          group by (account_type, account) (github_billing_collector_interval_seconds{collector="usage"})
          unless on (account_type, account) github_billing_collector_success{collector="usage"}
          unless on (account_type, account) github_billing_collector_interval_seconds{collector="usage"} offset 15m

      # Accounts in the first two hours of a month, when last month's alerts must not carry on.
      - record: account:github_billing_new_month:info
        expr: group by (account_type, account) (github_billing_period_start_timestamp_seconds > time() - 7200)

      # Organizations whose money a configured enterprise already counts.
      # topk keeps joins one-to-one while an organization changes enterprise.
      - record: account:github_billing_within:info
        expr: |
          topk by (account_type, account) (1,
            group by (account_type, account, within) (last_over_time(github_billing_account_info{within!=""}[10m])))
          or account:github_billing_within:info and on (account_type, account) account:github_billing_unseen:info

      # GAUGES of budgets and allowances, each as one series that outlasts a restart.

      - record: budget:github_billing_limit_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_limit_usd{scope!~"user|multi_user_.*"}[10m]))
          or budget:github_billing_limit_usd:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_spent_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_spent_usd{scope!="user"}[10m]))
          or budget:github_billing_spent_usd:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_used_ratio:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_used_ratio{scope!="user"}[10m]))
          or budget:github_billing_used_ratio:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_hard_stop:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_hard_stop{scope!="user"}[10m]))
          or budget:github_billing_hard_stop:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_reached:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_reached[10m]))
          or budget:github_billing_reached:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_state:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_state[10m]))
          or budget:github_billing_state:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_spent_after_stop_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_spent_after_stop_usd[10m]))
          or budget:github_billing_spent_after_stop_usd:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_overrun_probability:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_overrun_probability[10m]))
          or budget:github_billing_overrun_probability:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_forecast_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_forecast_usd[10m]))
          or budget:github_billing_forecast_usd:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_forecast_low_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_forecast_low_usd[10m]))
          or budget:github_billing_forecast_low_usd:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_forecast_high_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_forecast_high_usd[10m]))
          or budget:github_billing_forecast_high_usd:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_exhaustion_timestamp_seconds:min
        expr: |
          min by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_exhaustion_timestamp_seconds[10m]))
          or budget:github_billing_exhaustion_timestamp_seconds:min
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_pace_exhaustion_timestamp_seconds:min
        expr: |
          min by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_pace_exhaustion_timestamp_seconds[10m]))
          or budget:github_billing_pace_exhaustion_timestamp_seconds:min
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_blocked:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_blocked[10m]))
          or budget:github_billing_blocked:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_from_rows:info
        expr: |
          group by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_info{source="usage"}[10m]))
          or budget:github_billing_from_rows:info
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_top_spender_usd:max
        expr: |
          max by (account_type, account, budget_id, scope, organization, repository, sku) (
            last_over_time(github_billing_budget_top_spender_usd[10m]))
          or budget:github_billing_top_spender_usd:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_allowance_left:min
        expr: |
          min by (account_type, account, budget_id, scope, allowance) (
            last_over_time(github_billing_budget_allowance_left[10m]))
          or budget:github_billing_allowance_left:min
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_unwatched:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku, reason) (
            last_over_time(github_billing_budget_unwatched[10m]))
          or budget:github_billing_unwatched:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_used_licenses:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_used_licenses[10m]))
          or budget:github_billing_used_licenses:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: budget:github_billing_exhausted_users:max
        expr: |
          max by (account_type, account, budget_id, scope, entity, product_sku) (
            last_over_time(github_billing_budget_users{state="exhausted"}[10m]))
          or budget:github_billing_exhausted_users:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: allowance:github_billing_included:max
        expr: |
          max by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_included[10m]))
          or allowance:github_billing_included:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: allowance:github_billing_used_ratio:max
        expr: |
          max by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_used_ratio[10m]))
          or allowance:github_billing_used_ratio:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: allowance:github_billing_hard_stop:max
        expr: |
          max by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_hard_stop[10m]))
          or allowance:github_billing_hard_stop:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: allowance:github_billing_state:max
        expr: |
          max by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_state[10m]))
          or allowance:github_billing_state:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: allowance:github_billing_exhaustion_probability:max
        expr: |
          max by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_exhaustion_probability[10m]))
          or allowance:github_billing_exhaustion_probability:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: allowance:github_billing_exhaustion_timestamp_seconds:min
        expr: |
          min by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_exhaustion_timestamp_seconds[10m]))
          or allowance:github_billing_exhaustion_timestamp_seconds:min
            and on (account_type, account) account:github_billing_unseen:info

      - record: allowance:github_billing_pace_exhaustion_timestamp_seconds:min
        expr: |
          min by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_pace_exhaustion_timestamp_seconds[10m]))
          or allowance:github_billing_pace_exhaustion_timestamp_seconds:min
            and on (account_type, account) account:github_billing_unseen:info

      - record: allowance:github_billing_included_usd:max
        expr: |
          max by (account_type, account, allowance) (
            last_over_time(github_billing_allowance_included_usd[10m]))
          or allowance:github_billing_included_usd:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: allowance:github_billing_top_consumer_ratio:max
        expr: |
          max by (account_type, account, allowance, organization, repository) (
            last_over_time(github_billing_allowance_top_consumer_ratio[10m]))
          or allowance:github_billing_top_consumer_ratio:max
            and on (account_type, account) account:github_billing_unseen:info

      - record: cost_center:github_billing_credit_cap_used_ratio:max
        expr: |
          max by (account_type, account, cost_center) (
            last_over_time(github_billing_cost_center_credit_cap_used_ratio[10m]))
          or cost_center:github_billing_credit_cap_used_ratio:max
            and on (account_type, account) account:github_billing_unseen:info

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
                {{- else if match "minutes|credits" $name }} {{ printf "%.0f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} included {{ $name }} are left
                  {{- range query (printf "%f * allowance:github_billing_included_usd:max{account=%q,allowance=%q} / allowance:github_billing_included:max" .Value $labels.account .Labels.allowance) -}}
                    , or {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} of compute{{ end }}.
                {{- else }} {{ printf "%.1f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} GB of included {{ $name }} are left.{{ end -}}
              {{ end -}}
              {{ range query (print "budget:github_billing_spent_usd:max" $b " > 0") }} Paid use comes to
                {{- if lt .Value 0.005 }} under $0.01{{ else }} {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}{{ end }}.
              {{- end -}}
            {{ else -}}
              has spent {{ range query (print "budget:github_billing_spent_usd:max" $b) -}}
              {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}{{ else }}an unknown amount{{ end -}}
              {{ range query (print "budget:github_billing_limit_usd:max" $b) }} of {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}{{ end }}.
            {{- end -}}

            {{- /* By when. */ -}}
            {{ range $date }} It {{ if $reached }}ran{{ else }}runs{{ end }} out around {{ (toTime .Value).Format "Mon 2 Jan" }}.{{ end -}}
            {{ if not $reached -}}
              {{ range $odds }} The chance that it runs out this month is
                {{- if gt .Value 99.0 }} over 99{{ else if lt .Value 1.0 }} under 1{{ else }} {{ printf "%.0f" .Value }}{{ end }}%.
              {{- else }}{{ if not $date }} There is no forecast of when it runs out.{{ end }}{{ end -}}
            {{ end -}}
            {{ if or $spending (not (and $hard (or $zero $reached))) -}}
              {{ range query (print "budget:github_billing_forecast_usd:max" $b " >= 1") }} The month is heading for {{ printf "$%.0f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}
                {{- range query (print "budget:github_billing_forecast_low_usd:max" $b) }} ({{ printf "$%.0f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}{{ end -}}
                {{ range query (print "budget:github_billing_forecast_high_usd:max" $b) }} to {{ printf "$%.0f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}){{ end }}.
              {{- end -}}
            {{ end -}}

            {{- /* What happens at the limit. */ -}}
            {{ if not $hard }} It has no hard stop, so use past the limit is billed.
            {{- else if not $reached }} It has a hard stop, so GitHub will then refuse paid use.
            {{- else -}}
              {{ range query (print "budget:github_billing_spent_after_stop_usd:max" $b " >= 0.005") -}}
                {{ " " }}It has a hard stop, yet at least {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} was spent past the limit: the stop was set later, or does not hold.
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
              {{ " " }}({{ .Labels.sku }}, {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }})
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
            is new or its hard stop is not holding, with {{ printf "$%.2f" $value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} spent past the limit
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
            is not holding, with {{ printf "$%.2f" $value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} spent past the limit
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
            {{ range query (print "budget:github_billing_limit_usd:max" $b) }}{{ printf "$%.0f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} {{ end -}}
            {{ or $labels.product_sku "overall" }} budget of {{ $labels.entity }} ({{ $labels.scope }} scope) is to its stop
            {{- range query (print "topk(1, budget:github_billing_unwatched:max" $b ")") }} (reason: {{ .Labels.reason }}){{ end }}.
            The budget's status page and the command "github-billing-exporter check" say why, and which setting or permission mends it.
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetunwatched'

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
                {{ if $counted }}{{ printf "%.0f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}{{ else }}{{ printf "%.1f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} GB{{ end -}}
              {{ else }}an unknown part{{ end }} left
            {{- end }} of its
            {{ range query (print "allowance:github_billing_included:max" $a) -}}
              {{ if $counted }}{{ printf "%.0f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} {{ else }}{{ printf "%.1f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} GB of {{ end -}}
            {{ end }}included {{ $name }}
            {{- range query (print "allowance:github_billing_included_usd:max" $a) }}, which are {{ printf "$%.0f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} of compute{{ end }}.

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
                {{ " " }}A $0 budget with a hard stop follows, yet at least {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} was paid: the stop was set later, or does not hold.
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

      # SPIKES. They are in gross dollars, because net stays at zero while a runaway job eats the allowance.
      # An organization inside an enterprise leaves them to the enterprise.
      #
      # A spike starts above both thresholds, and goes on while half of that rise is left. Its alert lasts
      # two days longer, because on a Monday morning the last three days hold no full working day.

      - record: spike:github_billing_gross_usd:max
        expr: |
          max by (account_type, account, organization, repository, team, cost_center, product, sku) (github_billing_spike_gross_usd)
          unless on (account_type, account) account:github_billing_within:info

      - record: spike:github_billing_usual_gross_usd:max
        expr: |
          max by (account_type, account, organization, repository, team, cost_center, product, sku) (github_billing_spike_usual_gross_usd)

      - record: spike:github_billing_gross_usd:high
        expr: |
          spike:github_billing_gross_usd:max
            > spike:github_billing_usual_gross_usd:max * scalar(github_billing:threshold:spike_factor)
            > spike:github_billing_usual_gross_usd:max + scalar(github_billing:threshold:spike_usd)
          or spike:github_billing_gross_usd:max
            > spike:github_billing_usual_gross_usd:max * (1 + scalar(github_billing:threshold:spike_factor)) / 2
            > spike:github_billing_usual_gross_usd:max + scalar(github_billing:threshold:spike_usd) / 2
            and last_over_time(spike:github_billing_gross_usd:high[2d])

      - record: product:github_billing_peak_gross_usd:max
        expr: |
          max by (account_type, account, product) (github_billing_product_peak_gross_usd)
          unless on (account_type, account) account:github_billing_within:info

      - record: product:github_billing_usual_gross_usd:max
        expr: max by (account_type, account, product) (github_billing_product_usual_gross_usd)

      - record: product:github_billing_peak_gross_usd:high
        expr: |
          product:github_billing_peak_gross_usd:max
            > product:github_billing_usual_gross_usd:max * scalar(github_billing:threshold:spike_factor)
            > product:github_billing_usual_gross_usd:max + scalar(github_billing:threshold:spike_usd)
          or product:github_billing_peak_gross_usd:max
            > product:github_billing_usual_gross_usd:max * (1 + scalar(github_billing:threshold:spike_factor)) / 2
            > product:github_billing_usual_gross_usd:max + scalar(github_billing:threshold:spike_usd) / 2
            and last_over_time(product:github_billing_peak_gross_usd:high[2d])

      - alert: GitHubSpendSpike
        expr: max_over_time(product:github_billing_peak_gross_usd:high[2d])
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.account }}: {{ $labels.product }} usage jumped to {{ printf "$%.0f" $value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} in a day'
          description: >-
            {{ $p := printf "{account_type=%q,account=%q,product=%q}" $labels.account_type $labels.account $labels.product -}}
            {{ $rises := print "max by (organization, repository, sku) (max_over_time(spike:github_billing_gross_usd:max" $p "[2d])"
            " - last_over_time(spike:github_billing_usual_gross_usd:max" $p "[2d]))" -}}
            {{ $labels.account }} used {{ printf "$%.2f" $value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} of {{ $labels.product }} on one of the last five days
            {{- range query (print "last_over_time(product:github_billing_usual_gross_usd:max" $p "[2d])") -}}
              , against {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} on a usual busy day
            {{- end }}, before discounts.
            {{- range $n, $rise := query (print "sort_desc(topk(3, " $rises "))") -}}
              {{ if $n }},{{ else }} The largest rises:{{ end -}}
              {{ " " }}{{ or .Labels.organization $labels.account }}{{ with .Labels.repository }}/{{ . }}{{ end -}}
              {{ " " }}({{ .Labels.sku }}, up {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }})
            {{- end -}}
            {{ if query $rises }}. Ask their owners whether it is meant, and stop what is not.
            {{- else }} No single repository stands out. See who is spending: github-billing-exporter usage --by repository{{ end }}
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}&var-product={{ $labels.product | urlquery }}'
          # runbook_url: '<runbook-url>#githubspendspike'

      # After a restart the teams are unknown for a moment, which must not make a second alert without one.
      - alert: GitHubRepositorySpike
        expr: |
          max by (account_type, account, organization, repository, team) (
            max_over_time(spike:github_billing_gross_usd:high{team!=""}[2d])
            or on (account_type, account, organization, repository) max_over_time(spike:github_billing_gross_usd:high[2d]))
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: >-
            {{ $labels.account }}:
            {{ with $labels.repository }}{{ $labels.organization }}/{{ . }}
            {{- else }}usage outside repositories{{ with $labels.organization }} in {{ . }}{{ end }}{{ end }}
            jumped to {{ printf "$%.0f" $value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} in a day
          description: >-
            {{ $r := printf "account_type=%q,account=%q,organization=%q,repository=%q,team=%q"
            $labels.account_type $labels.account $labels.organization $labels.repository $labels.team -}}
            {{ range query (printf "sort_desc(topk(3, max_over_time(spike:github_billing_gross_usd:high{%s}[2d])))" $r) -}}
              {{ with .Labels.repository }}{{ $labels.organization }}/{{ . }}
              {{- else }}{{ or .Labels.cost_center $labels.organization $labels.account }}{{ end -}}
              {{ " " }}used {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} of {{ .Labels.sku }} on one of the last five days
              {{- $line := printf "{%s,cost_center=%q,sku=%q}" $r .Labels.cost_center .Labels.sku -}}
              {{ range query (print "last_over_time(spike:github_billing_usual_gross_usd:max" $line "[2d])") -}}
                , against {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} on a usual busy day
              {{- end }}.{{ " " -}}
            {{ end -}}
            Amounts are before discounts. {{ with $labels.team }}It belongs to the team {{ . }}. {{ end -}}
            {{ if $labels.repository }}Look in the repository for a workflow that loops, hangs or has moved to larger runners, and stop it.
            {{- else }}Ask the owners whether it is meant, and stop what is not.{{ end }}
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}{{ with $labels.organization }}&var-organization={{ . | urlquery }}{{ end }}'
          # runbook_url: '<runbook-url>#githubrepositoryspike'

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
            {{ query (print "pool:github_billing_licenses_used:max" $pool) | first | value | printf "%.0f" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} of the
            {{ query (print "pool:github_billing_licenses_limit:max" $pool) | first | value | printf "%.0f" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}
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
            {{ printf "%.0f" $value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} per-user {{ $labels.product_sku }}
            {{ if eq $value 1.0 }}budget is{{ else }}budgets are{{ end }} used up in {{ $labels.account }}
            {{- range $n, $person := query (printf "topk(3, group by (user) (%s or %s))" $own $shared) | sortByLabel "user" -}}
              {{ if $n }},{{ else }}, including:{{ end }} {{ .Labels.user }}
            {{- end }}.
            GitHub blocks each such user until the month ends. If they should go on working, raise their budgets.
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubuserbudgetsexhausted'

      # HEALTH of the exporter and of GitHub's figures.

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
            Budget alerts keep their last figures for up to a day, and then resolve for lack of data.
            Read the scrape error on Prometheus's Targets page, and then the exporter's log.
          # dashboard_url: '<grafana-url>/d/github-billing-health'
          # runbook_url: '<runbook-url>#githubbillingexporterdown'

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
          (
            group by (account_type, account, collector) (
              last_over_time(github_billing_collector_interval_seconds[10m])
              or last_over_time(github_billing_collector_success[10m]))
            or collector:github_billing_stale:info and on () job:github_billing_down:info
          )
          unless max_over_time(collector:github_billing_stale_timestamp_seconds:max[2d]) > time()
          unless max by (account_type, account, collector) (last_over_time(github_billing_collector_available[10m])) == 0

      # The last success of a stale collector or, if there was none, when it was first found stale.
      - record: collector:github_billing_stale_since_timestamp_seconds:max
        expr: |
          (
            max by (account_type, account, collector) (max_over_time(github_billing_collector_last_success_timestamp_seconds[2d]))
            or last_over_time(collector:github_billing_stale_since_timestamp_seconds:max[1h])
            or collector:github_billing_stale:info * time()
          )
          and collector:github_billing_stale:info

      - alert: GitHubBillingDataStale
        expr: time() - collector:github_billing_stale_since_timestamp_seconds:max
        for: 30m
        labels:
          severity: warning
        annotations: &data_stale
          summary: '{{ $labels.account }}: GitHub {{ $labels.collector }} data is out of date'
          description: >-
            The {{ $labels.collector }} collector of {{ $labels.account }} has had no successful poll for
            {{ printf "%.0f" $value | humanizeDuration | reReplaceAll ` \d+s$` "" }}.
            Alerts that rest on it cannot see what has happened since.
            Find the reason in the exporter's log, or run: github-billing-exporter check
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingdatastale'

      # The budget alerts stand on these two collectors. The page always follows the warning.
      - alert: GitHubBillingDataStale
        expr: |
          time() - collector:github_billing_stale_since_timestamp_seconds:max{collector=~"usage|budgets"}
            >= 3600 * scalar(github_billing:threshold:stale_critical_hours)
          and on (account_type, account, collector)
            last_over_time(ALERTS{alertname="GitHubBillingDataStale", alertstate="firing", severity="warning"}[1h])
        labels:
          severity: critical
        annotations: *data_stale

      - record: account:github_billing_usage_late_seconds:min
        expr: |
          min by (account_type, account) (last_over_time(github_billing_usage_late_seconds[10m]))
          or account:github_billing_usage_late_seconds:min and on (account_type, account) account:github_billing_unseen:info

      - record: account:github_billing_usage_late_days:over
        expr: account:github_billing_usage_late_seconds:min / 86400 > scalar(github_billing:threshold:usage_late_days)

      # An organization is quiet while its enterprise is late as well.
      - alert: GitHubBillingUsageLate
        expr: |
          account:github_billing_usage_late_days:over
          unless on (account_type, account) (
            account:github_billing_within:info and on (within)
            label_replace(account:github_billing_usage_late_days:over{account_type="enterprise"}, "within", "$1", "account", "(.+)"))
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.account }}: no new usage has arrived for {{ printf "%.1f" $value }} days'
          description: >-
            {{ $labels.account }} has usage every day, but the exporter has seen none
            {{ range query (printf "max(last_over_time(github_billing_latest_usage_timestamp_seconds{account_type=%q,account=%q}[1d]))"
            $labels.account_type $labels.account) -}}
            dated later than {{ (toTime .Value).Format "Mon 2 Jan" }}{{ else }}for days{{ end }}, and no hard stop explains it.
            Budgets may be fuller than they look. Compare with GitHub's billing page, and check that workflows still run.
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingusagelate'

      - record: account:github_billing_net_usd:sum
        expr: |
          sum by (account_type, account) (
            max by (account_type, account, organization, cost_center, product, sku) (
              last_over_time(github_billing_usage_net_usd[10m])))
          or account:github_billing_net_usd:sum and on (account_type, account) account:github_billing_unseen:info

      # Kept for an hour, so that one missed summary does not restart the wait.
      - record: account:github_billing_disagreement_usd:min
        expr: |
          min by (account_type, account) (abs(last_over_time(github_billing_reconciliation_difference_usd[1h])))
          or account:github_billing_disagreement_usd:min and on (account_type, account) account:github_billing_unseen:info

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
          summary: >-
            {{ $labels.account }}: exported spend is {{ printf "$%.2f" $value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }} away from GitHub's own total
          description: >-
            {{ $a := printf "{account_type=%q,account=%q}" $labels.account_type $labels.account -}}
            GitHub's summary for {{ $labels.account }} is {{ printf "$%.2f" $value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}
            {{ range query (print "max(last_over_time(github_billing_reconciliation_difference_usd" $a "[1h]))") -}}
            {{ if gt .Value 0.0 }}above{{ else }}below{{ end }}{{ else }}away from{{ end }} the exported net spend
            {{- range query (print "account:github_billing_net_usd:sum" $a) }} of {{ printf "$%.2f" .Value | reReplaceAll `(\d)(\d{3})\b` "$1,$2" | reReplaceAll `(\d)(\d{3})\b` "$1,$2" }}{{ end }},
            and the gap has lasted for hours. Budget spend that is computed from usage may be wrong by as much.
            Check that the token can see every cost center.
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingtotalsdisagree'

      - record: account:github_billing_token_expiry_timestamp_seconds:min
        expr: |
          min by (account_type, account) (last_over_time(github_billing_token_expiry_timestamp_seconds[10m]))
          or account:github_billing_token_expiry_timestamp_seconds:min
            and on (account_type, account) account:github_billing_unseen:info

      - alert: GitHubBillingTokenExpiring
        expr: |
          account:github_billing_token_expiry_timestamp_seconds:min
            < time() + 86400 * scalar(github_billing:threshold:token_days)
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.account }}: the exporter''s GitHub token needs replacing'
          description: >-
            The token for {{ $labels.account }} is valid until {{ (toTime $value).Format "Mon 2 Jan 15:04 UTC" }}.
            From then on every poll fails and budgets are not watched. Replace it with one that has the same permissions.
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingtokenexpiring'
