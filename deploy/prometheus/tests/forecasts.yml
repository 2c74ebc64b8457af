# GitHubBudgetForecastToExceed. A check on *firing counts everything that fires, so any other alert fails it. Time 0
# is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: a likely overrun warns after half an hour
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x400}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0.7x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 864000x40}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 500x40}
    promql_expr_test:
      - expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})'
        eval_time: 25m
        exp_samples: []
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}

  - name: an overrun that is less likely is quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.69x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 864000x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 60m, exp_samples: []}

  - name: a date without odds warns
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 0x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 864000x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}

  - name: a forecast from a single poll is quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.9x2 0.3x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 864000x2 stale}
    promql_expr_test:
      - {expr: *firing, eval_time: 30m, exp_samples: []}
      - {expr: *firing, eval_time: 60m, exp_samples: []}

  - name: a barely used budget warns only when the day is near
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.09x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 1728000x40}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="near"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="near"}', values: 0.09x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="near"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="near"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="near"}', values: 1123200x40}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="used"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="used"}', values: 0.1x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="used"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="used"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="used"}', values: 1728000x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 2}
      - expr: 'ALERTS{budget_id="b1"}'
        eval_time: 30m
        exp_samples: []

  - name: wavering odds keep the warning, and low ones end it
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0.8x7 0.2x22 0.19}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 864000x7 stale}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 500x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 150m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}
      - {expr: *firing, eval_time: 155m, exp_samples: []}

  - name: last month's warning does not carry on with the new month's odds
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.8x11 0.3x20}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 3500x11 stale}
      - {series: 'github_billing_period_start_timestamp_seconds{account="acme"}', values: -2674800x11 3600x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}
      - {expr: *firing, eval_time: 70m, exp_samples: []}

  - name: only a hard stop under two days away pages
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 164160x40}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="soft"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="soft"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="soft"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="soft"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="soft"}', values: 86400x40}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="later"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="later"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="later"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="later"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="later"}', values: 181440x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 3}
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}
      - expr: 'count by (budget_id) (ALERTS{severity="critical"})'
        eval_time: 30m
        exp_samples: [{labels: '{budget_id="b1"}', value: 1}]

  - name: a stop that slips over a weekend keeps paging, and one that is a week away does not
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 86400x7 345600x22 604800}
      - {series: 'github_billing_budget_earliest_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 86400x7 345600x22 604800}
    promql_expr_test:
      - expr: *firing
        eval_time: 150m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 155m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}

  - name: a stop that loses its date keeps paging only while it may still be near
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.8x7 0.4x20}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 86400x7 stale}
      - {series: 'github_billing_budget_earliest_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 172800x40}
      - {series: 'github_billing_budget_limit_usd{account="other", budget_id="b2"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="other", budget_id="b2"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="other", budget_id="b2"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account="other", budget_id="b2"}', values: 0.8x7 0.4x20}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="other", budget_id="b2"}', values: 86400x7 stale}
      - {series: 'github_billing_budget_earliest_exhaustion_timestamp_seconds{account="other", budget_id="b2"}', values: 1728000x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 2}
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 2}
      - expr: *firing
        eval_time: 60m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 2}
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}

  - name: a date that slips into the past keeps paging until the budget is reached
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 0x40}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 0x11 1}
    promql_expr_test:
      - expr: *firing
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 60m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}

  - name: a restart does not restart the wait
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000 1000 stale 1000x9}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 0x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 864000 864000 stale 864000x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}

  - name: last month's date does not become a forecast
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.5x40}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 1x11 stale}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 0x11 stale}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 1x11 0x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 60m, exp_samples: []}
      - {expr: *firing, eval_time: 95m, exp_samples: []}

  - name: a repository's $0 stop pages as a budget
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="repository", entity="widgets/api", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="repository", entity="widgets/api", product_sku="actions"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account_type="enterprise", account="acme", budget_id="b1", scope="repository", entity="widgets/api", product_sku="actions"}', values: 0.999x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="repository", entity="widgets/api", product_sku="actions"}', values: 43200x40}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="repository", entity="widgets/api", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="repository", entity="widgets/api", product_sku="actions"}', values: 0x6 1}
      - {series: 'github_billing_budget_allowance_left{account_type="enterprise", account="acme", budget_id="b1", scope="repository", entity="widgets/api", product_sku="actions", allowance="actions_minutes"}', values: 1250x6 0}
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 0x40}
      - {series: 'github_billing_allowance_state{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
