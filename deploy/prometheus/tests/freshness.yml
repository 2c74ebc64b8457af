# GitHubBillingDataStale and GitHubBillingUsageLate. A check on *firing counts everything that fires, so any other
# alert fails it. Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: stale usage warns, and pages after six hours, while other collectors only warn, by their own interval
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x400}
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 900x400}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 0x400}
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="licenses"}', values: 3600x400}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="licenses"}', values: 0x400}
    promql_expr_test:
      - expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})'
        eval_time: 70m
        exp_samples: []
      - expr: *firing
        eval_time: 75m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 205m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 210m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 2}
      - expr: *firing
        eval_time: 355m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 2}
      - expr: *firing
        eval_time: 360m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 2}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}

  - name: a collector that never succeeds is stale from when it is first seen
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="budgets"}', values: 900x400}
    promql_expr_test:
      - {expr: *firing, eval_time: 25m, exp_samples: []}
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 355m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 360m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}

  - name: a success ends the warning, and the six hours start again
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 900x400}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 0x59 18000x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 295m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - {expr: *firing, eval_time: 300m, exp_samples: []}
      - expr: *firing
        eval_time: 400m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}

  - name: a long interval does not page before it is stale
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 14400x400}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 0x400}
    promql_expr_test:
      - {expr: *firing, eval_time: 745m, exp_samples: []}
      - expr: *firing
        eval_time: 750m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}

  - name: an unavailable collector is quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 900x400}
      - {series: 'github_billing_collector_available{account_type="enterprise", account="acme", collector="usage"}', values: 0x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 2h, exp_samples: []}

  - name: one fresh replica is enough
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage", instance="a"}', values: 900x400}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage", instance="a"}', values: 0x400}
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage", instance="b"}', values: 900x400}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage", instance="b"}', values: 0+300x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 3h, exp_samples: []}

  - name: a short interval outlasts an hour of rate limiting
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 60x400}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 0x400}
    promql_expr_test:
      - {expr: *firing, eval_time: 65m, exp_samples: []}
      - expr: *firing
        eval_time: 75m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}

  - name: the end of stretching does not make data stale at a stroke
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 7200x19 900x80}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 0x400}
    promql_expr_test:
      - {expr: *firing, eval_time: 3h, exp_samples: []}
      - expr: *firing
        eval_time: 390m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}

  - name: a restart does not make fresh data stale
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="reports"}', values: 43200 43200 stale 43200x40}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="reports"}', values: 0 0 stale}
    promql_expr_test:
      - {expr: *firing, eval_time: 90m, exp_samples: []}

  - name: a restart does not make stale data fresh
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 900x15 stale 900x60}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 0x15 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 80m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 355m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 360m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}

  - name: usage that is over two days late warns, once for an enterprise and its organization
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}', values: 1x40}
      - {series: 'github_billing_usage_late_seconds{account_type="enterprise", account="acme"}', values: 172800+300x40}
      - {series: 'github_billing_latest_usage_timestamp_seconds{account_type="enterprise", account="acme"}', values: -259200x40}
      - {series: 'github_billing_usage_late_seconds{account_type="organization", account="widgets"}', values: 172800+300x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 30m, exp_samples: []}
      - expr: *firing
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="GitHubBillingUsageLate", severity="warning"}', value: 1}

  - name: usage that is a day late, or that one replica has, is quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_usage_late_seconds{account_type="enterprise", account="acme", instance="a"}', values: 86400x40}
      - {series: 'github_billing_usage_late_seconds{account_type="enterprise", account="acme", instance="b"}', values: 200000x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 1h, exp_samples: []}
