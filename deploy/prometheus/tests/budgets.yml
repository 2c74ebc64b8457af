# GitHubBudgetNearLimit, GitHubBudgetExceeded and GitHubBudgetUnwatched. A check on *firing
# counts everything that fires, so any other alert fails it. Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 5m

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

  - name: a budget that will last says that nothing is needed
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 2000000x40}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1860000.5x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0.93x40}
      - {series: 'github_billing_budget_overrun_probability{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1900000x40}
      - {series: 'github_billing_budget_forecast_low_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1890000x40}
      - {series: 'github_billing_budget_forecast_high_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1910000x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 0m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
    alert_rule_test:
      - alertname: GitHubBudgetNearLimit
        eval_time: 0m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: warning}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is 93% used'
              description: >-
                The actions budget of widgets (organization scope) has spent $1,860,000.50 of $2,000,000.00. The
                chance that it runs out this month is under 1%. The month is heading for $1,900,000 ($1,890,000 to
                $1,910,000). It has no hard stop, so use past the limit is billed. Nothing is needed at this pace. If
                more work is planned, raise the budget: github-billing-exporter --enterprise acme budgets update b1
                --amount DOLLARS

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

  - name: the text has the amount, the date, the spenders and the next step
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 5000x40}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 4000x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0.8x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x40}
      - {series: 'github_billing_budget_overrun_probability{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0.6x40}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1728000x40}
      - {series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 5200x40}
      - {series: 'github_billing_budget_forecast_low_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 4700x40}
      - {series: 'github_billing_budget_forecast_high_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 6100x40}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", organization="widgets", repository="api", sku="actions_linux"}', values: 310.5x40}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", organization="widgets", repository="web", sku="actions_macos"}', values: 1200x40}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", organization="widgets", sku="actions_storage"}', values: 4x40}
    alert_rule_test:
      - alertname: GitHubBudgetNearLimit
        eval_time: 0m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: warning}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is 80% used'
              description: >-
                The actions budget of widgets (organization scope) has spent $4,000.00 of $5,000.00. It runs out
                around Wed 21 Jan. The chance that it runs out this month is 60%. The month is heading for $5,200
                ($4,700 to $6,100). It has a hard stop, so GitHub will then refuse paid use. Top spenders of the last
                week, before discounts: widgets/web (actions_macos, $1,200.00), widgets/api (actions_linux, $310.50),
                widgets (actions_storage, $4.00). Cut that use, or raise the budget: github-billing-exporter
                --enterprise acme budgets update b1 --amount DOLLARS

  - name: a custom budget is changed in the configuration, and its name stays text
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="R&D \"core\" \\ é", scope="custom", entity="R&D \"core\" \\ é"}', values: 100x40}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="R&D \"core\" \\ é", scope="custom", entity="R&D \"core\" \\ é"}', values: 120x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="R&D \"core\" \\ é", scope="custom", entity="R&D \"core\" \\ é"}', values: 1.2x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="R&D \"core\" \\ é", scope="custom", entity="R&D \"core\" \\ é"}', values: 0x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="R&D \"core\" \\ é", scope="custom", entity="R&D \"core\" \\ é"}', values: 1x40}
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: 'R&D "core" \ é', entity: 'R&D "core" \ é', scope: custom, severity: critical}
            exp_annotations:
              summary: 'acme: the overall budget of R&D "core" \ é is used up, and nothing stops the spending'
              description: >-
                The overall budget of R&D "core" \ é (custom scope) has spent $120.00 of $100.00. It has no hard stop,
                so use past the limit is billed. Cut that use, or raise the budget in the exporter's configuration.

  - name: a stop is called blocked only while nothing was spent after it
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 280x40}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 280 4200 4200.5 5400}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1 15 15 19.3}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x40}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x40}
      - {series: 'github_billing_budget_state{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 2 2 2 3}
      - {series: 'github_billing_budget_blocked{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1 0 0 0}
      - {series: 'github_billing_budget_spent_after_stop_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0 0 0.5 1200}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x40}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", organization="widgets", repository="api", sku="actions_linux"}', values: 310.5x40}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", organization="widgets", repository="web", sku="actions_macos"}', values: 1200x40}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", organization="widgets", sku="actions_storage"}', values: 4x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBudgetNearLimit", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up, and paid use is blocked'
              description: >-
                The actions budget of widgets (organization scope) has spent $280.00 of $280.00. It ran out around Thu
                1 Jan. It has a hard stop, so paid use is blocked until the month ends. Top spenders of the week
                before the stop, before discounts: widgets/web (actions_macos, $1,200.00), widgets/api (actions_linux,
                $310.50), widgets (actions_storage, $4.00). To let work go on, raise the budget:
                github-billing-exporter --enterprise acme budgets update b1 --amount DOLLARS
      - alertname: GitHubBudgetExceeded
        eval_time: 5m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up, and its hard stop should now apply'
              description: >-
                The actions budget of widgets (organization scope) has spent $4,200.00 of $280.00. It ran out around
                Thu 1 Jan. It has a hard stop, but the figures do not show that it holds, so check that the spending
                has stopped. Top spenders of the week before the stop, before discounts: widgets/web (actions_macos,
                $1,200.00), widgets/api (actions_linux, $310.50), widgets (actions_storage, $4.00). To let work go on,
                raise the budget: github-billing-exporter --enterprise acme budgets update b1 --amount DOLLARS
      - alertname: GitHubBudgetExceeded
        eval_time: 10m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up, and spend went on past its hard stop'
              description: >-
                The actions budget of widgets (organization scope) has spent $4,200.50 of $280.00. It ran out around
                Thu 1 Jan. It has a hard stop, yet at least $0.50 was spent past the limit: the stop was set later, or
                does not hold. Top spenders of the week before
                the stop, before discounts: widgets/web (actions_macos, $1,200.00), widgets/api (actions_linux,
                $310.50), widgets (actions_storage, $4.00). To let work go on, raise the budget:
                github-billing-exporter --enterprise acme budgets update b1 --amount DOLLARS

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
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 5m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up, and nothing stops the spending'
              description: >-
                The actions budget of widgets (organization scope) is $0, so it allows included use only. Paid use
                comes to under $0.01. It has no hard stop, so use past the limit is billed. Cut that use, or raise the
                budget: github-billing-exporter --enterprise acme budgets update b1 --amount DOLLARS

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
    alert_rule_test:
      - alertname: GitHubBudgetUnwatched
        eval_time: 180m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: warning}
            exp_annotations:
              summary: 'acme: the hard stop of the actions budget of widgets could come without warning'
              description: >-
                For hours the exporter has not been able to tell how near the $0 actions budget of widgets
                (organization scope) is to its stop (reason: no_plan). The budget's status page and the command
                "github-billing-exporter check" say why, and which setting or permission mends it.

  - name: a stop that is unknown for an hour is quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_unwatched{account="acme", budget_id="b1", reason="unidentified_sku"}', values: 1x12 stale}
    promql_expr_test:
      - {expr: *firing, eval_time: 190m, exp_samples: []}
