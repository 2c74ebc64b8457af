# GitHubAllowanceRunningOut and GitHubCostCenterCapNearLimit. A check on *firing counts everything that fires, so any
# other alert fails it. Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: an allowance that is likely to run out warns once for two replicas
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x400}
      - {series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="shared_storage", instance="a"}', values: 0.5x40}
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="shared_storage", instance="a"}', values: 0x40}
      - {series: 'github_billing_allowance_state{account_type="enterprise", account="acme", allowance="shared_storage", instance="a"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account_type="enterprise", account="acme", allowance="shared_storage", instance="a"}', values: 0.8x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="shared_storage", instance="a"}', values: 864000x40}
      - {series: 'github_billing_allowance_included{account_type="enterprise", account="acme", allowance="shared_storage", instance="a"}', values: 50x40}
      - {series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="shared_storage", instance="b"}', values: 0.5x40}
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="shared_storage", instance="b"}', values: 0x40}
      - {series: 'github_billing_allowance_state{account_type="enterprise", account="acme", allowance="shared_storage", instance="b"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account_type="enterprise", account="acme", allowance="shared_storage", instance="b"}', values: 0.8x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="shared_storage", instance="b"}', values: 864000x40}
      - {series: 'github_billing_allowance_included{account_type="enterprise", account="acme", allowance="shared_storage", instance="b"}', values: 50x40}
    promql_expr_test:
      - expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})'
        eval_time: 25m
        exp_samples: []
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}

  - name: allowances that may last, are barely used or are unmeasured are quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="actions_minutes"}', values: 0.95x40}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="actions_minutes"}', values: 0.69x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: 864000x40}
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="ai_credits"}', values: 0.09x40}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="ai_credits"}', values: 0x40}
      - {series: 'github_billing_allowance_state{account="acme", allowance="ai_credits"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="ai_credits"}', values: 0.8x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="ai_credits"}', values: 1728000x40}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="lfs_storage"}', values: 1x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 60m, exp_samples: []}

  - name: wavering odds keep the warning, and low ones end it
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="actions_minutes"}', values: 0.5x40}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 0x40}
      - {series: 'github_billing_allowance_state{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="actions_minutes"}', values: 0.8x7 0.2x22 0.19}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: 864000x7 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 150m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
      - {expr: *firing, eval_time: 155m, exp_samples: []}

  - name: a $0 stop that is weeks away only warns, and not as a budget too
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 0.5x40}
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 0.8x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1036800x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 0.8x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1036800x40}
      - {series: 'github_billing_budget_alerts_as_allowance{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}

  - name: a $0 stop pages under the allowance's name alone, as it nears and when it has come
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 0.97x6 1x9}
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x6 2x9}
      - {series: 'github_billing_allowance_exhaustion_probability{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 86400x6 2000x9}
      - {series: 'github_billing_allowance_included{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 50000x40}
      - {series: 'github_billing_allowance_top_consumer_ratio{account_type="enterprise", account="acme", allowance="actions_minutes", organization="widgets", repository="api"}', values: 0.2x40}
      - {series: 'github_billing_allowance_top_consumer_ratio{account_type="enterprise", account="acme", allowance="actions_minutes", organization="widgets", repository="web"}', values: 0.55x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 0x6 1x9}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 86400x6 2000x9}
      - {series: 'github_billing_budget_state{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1x6 2 3}
      - {series: 'github_billing_budget_spent_after_stop_usd{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: _x7 0 12}
      - {series: 'github_billing_budget_blocked{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: _x7 1 0}
      - {series: 'github_billing_budget_alerts_as_allowance{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 40m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="critical"}', value: 1}

  - name: a stop that slips over a weekend keeps paging, and one that is a week away does not
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="actions_minutes"}', values: 0.5x40}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="actions_minutes"}', values: 0.8x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: 86400x7 345600x22 604800}
      - {series: 'github_billing_allowance_earliest_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: 86400x7 345600x22 604800}
    promql_expr_test:
      - expr: *firing
        eval_time: 150m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 155m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}

  - name: a $0 stop that paid use has reached pages as a budget
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 0.5x40}
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 0x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 0x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}

  - name: a $0 stop pages even if the size of the allowance is unknown
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 2x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="critical"}', value: 1}

  - name: an allowance that went days ago alerts only if a stop follows
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 0x40}
      - {series: 'github_billing_allowance_state{account="acme", allowance="actions_minutes"}', values: 2x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: -172800x40}
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="lfs_storage"}', values: 1x40}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="lfs_storage"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account="acme", allowance="lfs_storage"}', values: 2x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="lfs_storage"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="lfs_storage"}', values: -172800x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="critical"}', value: 1}
      - expr: 'ALERTS{allowance="actions_minutes"}'
        eval_time: 30m
        exp_samples: []

  - name: without odds the level decides, and pages if a stop follows
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="actions_minutes"}', values: 0.89x9 0.9x20}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 0x19 1x10}
      - {series: 'github_billing_allowance_state{account="acme", allowance="actions_minutes"}', values: 1x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 45m, exp_samples: []}
      - expr: *firing
        eval_time: 80m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 130m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="critical"}', value: 1}

  - name: an organization's $0 stop does not page under its enterprise too
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}', values: 1x40}
      - {series: 'github_billing_allowance_used_ratio{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 0.5x40}
      - {series: 'github_billing_allowance_hard_stop{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 2x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 0.8x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 0x40}
      - {series: 'github_billing_budget_limit_usd{account_type="organization", account="widgets", budget_id="b1", scope="organization"}', values: 0x40}
      - {series: 'github_billing_budget_hard_stop{account_type="organization", account="widgets", budget_id="b1", scope="organization"}', values: 1x40}
      - {series: 'github_billing_budget_reached{account_type="organization", account="widgets", budget_id="b1", scope="organization"}', values: 1x40}
      - {series: 'github_billing_budget_alerts_as_allowance{account_type="organization", account="widgets", budget_id="b1", scope="organization"}', values: 1x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 0x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 1x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 1x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="critical"}', value: 1}

  - name: the month's end resolves an allowance
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="actions_minutes"}', values: 1x11 0x9}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account="acme", allowance="actions_minutes"}', values: 2x11 0x9}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="actions_minutes"}', values: 1x11 0x9}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: 0x11 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 70m, exp_samples: []}

  - name: a cost center warns from 90% of its cap
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_cost_center_credit_cap_used_ratio{account_type="enterprise", account="acme", cost_center="R&D"}', values: 0.89x9 0.9x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 45m, exp_samples: []}
      - expr: *firing
        eval_time: 80m
        exp_samples:
          - {labels: '{alertname="GitHubCostCenterCapNearLimit", severity="warning"}', value: 1}
