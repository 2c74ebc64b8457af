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
      {{ $labels.account }}: exported spend is {{ printf "$%.2f" $value | commas }} away from GitHub's own total
    description: >-
      {{ $a := printf "{account_type=%q,account=%q}" $labels.account_type $labels.account -}}
      GitHub's summary for {{ $labels.account }} is {{ printf "$%.2f" $value | commas }}
      {{ range query (print "max(last_over_time(github_billing_reconciliation_difference_usd" $a "[1h]))") -}}
      {{ if gt .Value 0.0 }}above{{ else }}below{{ end }}{{ else }}away from{{ end }} the exported net spend
      {{- range query (print "account:github_billing_net_usd:sum" $a) }} of {{ printf "$%.2f" .Value | commas }}{{ end }},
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
