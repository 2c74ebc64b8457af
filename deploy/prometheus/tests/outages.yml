# Alerts while the exporter cannot see an account. A rule keeps its own last result only within Prometheus's lookback,
# so these run every minute. A check on *firing counts everything that fires, so any other alert fails it. Time 0 is
# Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 1m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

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
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 60m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}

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

  - name: one exporter of two in a job is missed for as long as it is down, and its page goes on
    interval: 5m
    input_series:
      - {series: 'up{job="billing", instance="a"}', values: 1 1 0x400}
      - {series: 'up{job="billing", instance="b"}', values: 1x400}
      - {series: 'github_billing_build_info{job="billing", instance="b"}', values: 1x400}
      - {series: 'github_billing_collector_success{account="other", job="billing", instance="b"}', values: 1x400}
      - {series: 'github_billing_collector_success{account="acme", job="billing", instance="a"}', values: 1 1 stale}
      - {series: 'github_billing_period_end_timestamp_seconds{account="acme"}', values: 2678400 2678400 stale}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 100 100 stale}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 1 1 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 26h
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="critical"}', value: 1}

  - name: an account that is removed as its pod is replaced is no outage
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter", instance="old"}', values: 1 1 stale}
      - {series: 'up{job="github-billing-exporter", instance="new"}', values: _ _ 1x40}
      - {series: 'github_billing_collector_success{account="acme", job="github-billing-exporter", instance="old"}', values: 1 1 stale}
    promql_expr_test:
      - {expr: *firing, eval_time: 30m, exp_samples: []}

  - name: a replica that has fallen behind hides neither spend nor an earlier date
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 100x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 1x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1", instance="a"}', values: 0.2x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1", instance="b"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1", instance="a"}', values: 2000000x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1", instance="b"}', values: 90000x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}

  - name: an account that was removed hours ago did not go with a replica that dies
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter", instance="a"}', values: 1x24 0x40}
      - {series: 'up{job="github-billing-exporter", instance="b"}', values: 1x64}
      - {series: 'github_billing_collector_success{account="acme", job="github-billing-exporter", instance="a"}', values: 1 1 stale}
    promql_expr_test:
      - {expr: *firing, eval_time: 3h, exp_samples: []}

  - name: last month's spend in one replica and this month's odds in another make no page
    interval: 1m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x40}
      - {series: 'github_billing_period_start_timestamp_seconds{account="acme", instance="a"}', values: -2678400x4 300x30}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 100x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1", instance="b"}', values: 0.92x6 0x30}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1", instance="a"}', values: 0x4 0.3x30}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{severity="critical"}[1h])', eval_time: 30m, exp_samples: []}
