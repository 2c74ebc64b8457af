# GitHubBudgetNearLimit, GitHubBudgetExceeded and GitHubBudgetUnwatched. A check on *firing
# counts everything that fires, so any other alert fails it. Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: each level fires at its threshold, at once, where the odds are unknown
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x400}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.749 0.75 0.899 0.9 0.999 1}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 0x4 1}
    promql_expr_test:
      - expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})'
        eval_time: 0m
        exp_samples: []
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 25m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}

  - name: low odds put the page off, and do not end it, but a raised budget does
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x30 2000}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.93x30 0.465}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0.09 0.1 0x30}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 150m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 155m, exp_samples: []}

  - name: the page waits for a first poll of usage, but no longer than a quarter of an hour
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.93x40}
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="usage"}', values: 900x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}

  - name: a $0 budget pages once it is reached
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0 0.001}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0 1}
    promql_expr_test:
      - {expr: *firing, eval_time: 0m, exp_samples: []}
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}

  - name: unknown spend, and budgets of people and licences, fire no dollar alert
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 1000x40}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="u1", scope="user"}', values: 10x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="u1", scope="user"}', values: 1x40}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="m1", scope="multi_user_customer"}', values: 10x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="m1", scope="multi_user_customer"}', values: 1x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="l1"}', values: 1x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 40m, exp_samples: []}

  - name: two replicas make one page
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1", instance="a"}', values: 100x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1", instance="a"}', values: 0.89x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1", instance="a"}', values: 0x40}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1", instance="b"}', values: 100x40}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1", instance="b"}', values: 0.95x40}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1", instance="b"}', values: 0.5x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}

  - name: a deleted budget, or the month's end, resolves within ten minutes
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 100 100 stale}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 1 1 stale}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 1 1 stale}
      - {series: 'github_billing_collector_interval_seconds{account="acme", job="github-billing-exporter", collector="usage"}', values: 900x400}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", job="github-billing-exporter", collector="usage"}', values: 0+300x400}
      - {series: 'github_billing_collector_success{account="acme", job="github-billing-exporter", collector="usage"}', values: 1x400}
      - {series: 'github_billing_period_end_timestamp_seconds{account="acme", job="github-billing-exporter"}', values: 2678400x400}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 20m, exp_samples: []}

  - name: a budget that an enterprise and its organization both list fires once
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}', values: 1x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1"}', values: 100x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1"}', values: 0.8x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1"}', values: 0x40}
      - {series: 'github_billing_budget_limit_usd{account_type="organization", account="widgets", budget_id="b1"}', values: 100x40}
      - {series: 'github_billing_budget_used_ratio{account_type="organization", account="widgets", budget_id="b1"}', values: 0.8x40}
      - {series: 'github_billing_budget_reached{account_type="organization", account="widgets", budget_id="b1"}', values: 0x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
      - expr: 'count by (account) (ALERTS)'
        eval_time: 0m
        exp_samples: [{labels: '{account="acme"}', value: 1}]

  - name: an organization fires for a budget that its enterprise cannot measure
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}', values: 1x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1"}', values: 100x40}
      - {series: 'github_billing_budget_unwatched{account_type="enterprise", account="acme", budget_id="b1", reason="unplaced_usage"}', values: 1x40}
      - {series: 'github_billing_budget_limit_usd{account_type="organization", account="widgets", budget_id="b1"}', values: 100x40}
      - {series: 'github_billing_budget_used_ratio{account_type="organization", account="widgets", budget_id="b1"}', values: 0.8x40}
      - {series: 'github_billing_budget_reached{account_type="organization", account="widgets", budget_id="b1"}', values: 0x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 190m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}

  - name: custom budgets of one name in two accounts both fire
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}', values: 1x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="ci", scope="custom"}', values: 100x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="ci", scope="custom"}', values: 0.8x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="ci", scope="custom"}', values: 0x40}
      - {series: 'github_billing_budget_limit_usd{account_type="organization", account="widgets", budget_id="ci", scope="custom"}', values: 100x40}
      - {series: 'github_billing_budget_used_ratio{account_type="organization", account="widgets", budget_id="ci", scope="custom"}', values: 0.8x40}
      - {series: 'github_billing_budget_reached{account_type="organization", account="widgets", budget_id="ci", scope="custom"}', values: 0x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 2}

  - name: a stop that is unknown for three hours warns once, whatever the reason
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_unwatched{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", reason="public_unread"}', values: 1x10 stale}
      - {series: 'github_billing_budget_unwatched{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", reason="no_plan"}', values: _x11 1x40}
      - {series: 'github_billing_budget_unwatched{account_type="organization", account="widgets", budget_id="b1", reason="no_plan"}', values: 1x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 175m, exp_samples: []}
      - expr: *firing
        eval_time: 180m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetUnwatched", severity="warning"}', value: 1}

  - name: a stop that is unknown for an hour is quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_unwatched{account="acme", budget_id="b1", reason="unidentified_sku"}', values: 1x12 stale}
    promql_expr_test:
      - {expr: *firing, eval_time: 190m, exp_samples: []}
