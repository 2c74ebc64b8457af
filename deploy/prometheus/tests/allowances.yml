# GitHubAllowanceRunningOut and GitHubCostCenterCapNearLimit. A check on *firing counts everything that fires, so any
# other alert fails it. Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 5m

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
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, allowance: shared_storage, severity: warning}
            exp_annotations:
              summary: 'acme: the allowance of shared storage runs out in about 10 days'
              description: >-
                acme has 25.0 GB left of its 50.0 GB of included shared storage. The allowance runs out around Sun 11
                Jan. The chance that it runs out this month is 80%. Use beyond it is billed. Cut that use, or check
                that a budget covers what will be paid.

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
      - {series: 'github_billing_budget_allowance_left{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions", allowance="actions_minutes"}', values: 25000x40}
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
      - {series: 'github_billing_budget_allowance_left{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions", allowance="actions_minutes"}', values: 1500x6 0x9}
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
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: critical}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes runs out within a day, and then usage stops'
              description: >-
                acme has 1,500 left of its 50,000 included actions minutes. The allowance runs out around Fri 2 Jan.
                The chance that it runs out this month is over 99%. A $0 budget with a hard stop follows, so GitHub
                will then refuse this use. Top consumers this month: widgets/web (55%), widgets/api (20%). Cut that
                use, or give the $0 budget an amount: github-billing-exporter --enterprise acme budgets update stop
                --amount DOLLARS
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: warning}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes runs out within a day, and then usage stops'
              description: >-
                acme has 1,500 left of its 50,000 included actions minutes. The allowance runs out around Fri 2 Jan.
                The chance that it runs out this month is over 99%. A $0 budget with a hard stop follows, so GitHub
                will then refuse this use. Top consumers this month: widgets/web (55%), widgets/api (20%). Cut that
                use, or give the $0 budget an amount: github-billing-exporter --enterprise acme budgets update stop
                --amount DOLLARS
      - alertname: GitHubAllowanceRunningOut
        eval_time: 35m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: critical, state: used_up}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes is used up, and a $0 hard stop applies'
              description: >-
                acme has used all of its 50,000 included actions minutes. The allowance ran out around Thu 1 Jan. A $0
                budget with a hard stop follows, so this use is blocked until the month ends. Top consumers this
                month: widgets/web (55%), widgets/api (20%). To let work go on, give the $0 budget an amount:
                github-billing-exporter --enterprise acme budgets update stop --amount DOLLARS
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: warning}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes is used up, and a $0 hard stop applies'
              description: >-
                acme has used all of its 50,000 included actions minutes. The allowance ran out around Thu 1 Jan. A $0
                budget with a hard stop follows, so this use is blocked until the month ends. Top consumers this
                month: widgets/web (55%), widgets/api (20%). To let work go on, give the $0 budget an amount:
                github-billing-exporter --enterprise acme budgets update stop --amount DOLLARS
      - alertname: GitHubAllowanceRunningOut
        eval_time: 40m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: critical, state: used_up}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes is used up, and a $0 hard stop applies'
              description: >-
                acme has used all of its 50,000 included actions minutes. The allowance ran out around Thu 1 Jan. A $0
                budget with a hard stop follows, yet at least $12.00 was paid: the stop was set later,
                or does not hold. Top consumers this month:
                widgets/web (55%), widgets/api (20%). To let work go on, give the $0 budget an amount:
                github-billing-exporter --enterprise acme budgets update stop --amount DOLLARS
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: warning}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes is used up, and a $0 hard stop applies'
              description: >-
                acme has used all of its 50,000 included actions minutes. The allowance ran out around Thu 1 Jan. A $0
                budget with a hard stop follows, yet at least $12.00 was paid: the stop was set later,
                or does not hold. Top consumers this month:
                widgets/web (55%), widgets/api (20%). To let work go on, give the $0 budget an amount:
                github-billing-exporter --enterprise acme budgets update stop --amount DOLLARS

  - name: a stop that slips over a weekend keeps paging, and one that is a week away does not
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="actions_minutes"}', values: 0.5x40}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_state{account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="actions_minutes"}', values: 0.8x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: 86400x7 345600x22 604800}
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

  - name: a $0 stop pages as a budget where its account does not know the allowance
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions"}', values: 1x40}
      - {series: 'github_billing_budget_allowance_left{account_type="enterprise", account="acme", budget_id="stop", scope="enterprise", entity="acme", product_sku="actions", allowance="actions_minutes"}', values: 0x40}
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
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: critical, state: used_up}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes is used up, and a $0 hard stop applies'
              description: >-
                acme has used all of its included actions minutes. A $0 budget with a hard stop follows, so this use
                should be refused until the month ends. To let work go on, give the $0 budget an amount.
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: warning}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes is used up, and a $0 hard stop applies'
              description: >-
                acme has used all of its included actions minutes. A $0 budget with a hard stop follows, so this use
                should be refused until the month ends. To let work go on, give the $0 budget an amount.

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

  - name: an organization inside an enterprise alerts only for its own hard stop
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}', values: 1x40}
      - {series: 'github_billing_allowance_used_ratio{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 0.5x40}
      - {series: 'github_billing_allowance_hard_stop{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 0x9 1x10}
      - {series: 'github_billing_allowance_state{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 1x40}
      - {series: 'github_billing_allowance_exhaustion_probability{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 0.8x40}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="organization", account="widgets", allowance="actions_minutes"}', values: 86400x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 45m, exp_samples: []}
      - expr: *firing
        eval_time: 80m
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
      - {series: 'github_billing_budget_allowance_left{account_type="organization", account="widgets", budget_id="b1", scope="organization", allowance="actions_minutes"}', values: 0x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 0x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 1x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 1x40}
      - {series: 'github_billing_budget_allowance_left{account_type="enterprise", account="acme", budget_id="b1", scope="organization", allowance="actions_minutes"}', values: 0x40}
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
    alert_rule_test:
      - alertname: GitHubCostCenterCapNearLimit
        eval_time: 80m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, cost_center: 'R&D', severity: warning}
            exp_annotations:
              summary: 'acme: R&D has used 90% of its cap on AI credits'
              description: >-
                The cost center R&D has used 90% of the pooled AI credits that it may draw this month. Past the cap
                its use is billed, or refused if a budget stops it, even while the pool has credits left. Ask the
                center's owners to slow down, or check that its budget allows for paid use.
