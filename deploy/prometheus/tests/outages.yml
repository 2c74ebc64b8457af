# Alerts while the exporter cannot see an account. A rule keeps its own last result only within Prometheus's lookback,
# so these run every minute. A check on *firing counts everything that fires, so any other alert fails it. Time 0 is
# Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 1m

tests:
  - name: a page outlasts an exporter that is down, but not the month
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1 1 0x40}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 100 100 stale}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 1 1 stale}
      - {series: 'github_billing_collector_interval_seconds{account="acme", job="github-billing-exporter", collector="usage"}', values: 900 900 stale}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", job="github-billing-exporter", collector="usage"}', values: 0+300x1 stale}
      - {series: 'github_billing_collector_success{account="acme", job="github-billing-exporter", collector="usage"}', values: 1x1 stale}
      - {series: 'github_billing_period_end_timestamp_seconds{account="acme", job="github-billing-exporter"}', values: 3600 3600 stale}
    promql_expr_test:
      - expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})'
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 60m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="critical"}', value: 1}

  - name: a page outlasts a restart after which GitHub cannot be read
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x400}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 100 100 stale _x10 200x10}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 1 1 stale _x10 0x10}
      - {series: 'github_billing_collector_interval_seconds{account="acme", job="github-billing-exporter", collector="usage"}', values: 900x400}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", job="github-billing-exporter", collector="usage"}', values: 0+300x1 stale _x10 3900+300x10}
      - {series: 'github_billing_collector_success{account="acme", job="github-billing-exporter", collector="usage"}', values: 1x1 stale _x10 1x10}
      - {series: 'github_billing_period_end_timestamp_seconds{account="acme", job="github-billing-exporter"}', values: 2678400x400}
    promql_expr_test:
      - expr: *firing
        eval_time: 60m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 65m, exp_samples: []}

  - name: a removed account takes its page with it
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 100 100 stale}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 1 1 stale}
      - {series: 'github_billing_collector_interval_seconds{account="acme", job="github-billing-exporter", collector="usage"}', values: 900 900 stale}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", job="github-billing-exporter", collector="usage"}', values: 0+300x1 stale}
      - {series: 'github_billing_collector_success{account="acme", job="github-billing-exporter", collector="usage"}', values: 1x1 stale}
      - {series: 'github_billing_period_end_timestamp_seconds{account="acme", job="github-billing-exporter"}', values: 2678400 2678400 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 20m, exp_samples: []}

  - name: stale data stays stale while the exporter is down
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x15 0x5 1x60}
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 900x15 stale _x5 900x60}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 0x15 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 75m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 105m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 110m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
