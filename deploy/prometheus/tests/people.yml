# GitHubLicensesNearLimit and GitHubUserBudgetsExhausted. A check on *firing counts everything that fires, so any
# other alert fails it. Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: licences exactly at their limit warn once and never page
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x400}
      - {series: 'github_billing_budget_used_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 19x40}
      - {series: 'github_billing_budget_limit_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 20x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 0.95x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 1x40}
      - {series: 'github_billing_budget_used_licenses{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business"}', values: 50x40}
      - {series: 'github_billing_budget_limit_licenses{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business"}', values: 50x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business"}', values: 1.0x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business"}', values: 1x40}
    promql_expr_test:
      - expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})'
        eval_time: 25m
        exp_samples: []
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubLicensesNearLimit", severity="warning"}', value: 1}

  - name: purchased seats and committers warn by product
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_licenses_consumed{account_type="enterprise", account="acme"}', values: 9000x40}
      - {series: 'github_billing_licenses_purchased{account_type="enterprise", account="acme"}', values: 10000x40}
      - {series: 'github_billing_advanced_security_active_committers{account_type="enterprise", account="acme", product="code_security"}', values: 42x40}
      - {series: 'github_billing_advanced_security_purchased_committers{account_type="enterprise", account="acme", product="code_security"}', values: 40x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubLicensesNearLimit", severity="warning"}', value: 2}

  - name: licences with room or without a limit are quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_used_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 17x40}
      - {series: 'github_billing_budget_limit_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 20x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 0.85x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 1x40}
      - {series: 'github_billing_licenses_consumed{account_type="enterprise", account="acme"}', values: 90x40}
      - {series: 'github_billing_licenses_purchased{account_type="enterprise", account="acme"}', values: 0x40}
      - {series: 'github_billing_advanced_security_active_committers{account_type="enterprise", account="acme", product="code_security"}', values: 42x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 1h, exp_samples: []}

  - name: a licence budget listed by two accounts warns once
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}', values: 1x40}
      - {series: 'github_billing_budget_used_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 19x40}
      - {series: 'github_billing_budget_limit_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 20x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 0.95x40}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 1x40}
      - {series: 'github_billing_budget_used_licenses{account_type="organization", account="widgets", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 19x40}
      - {series: 'github_billing_budget_limit_licenses{account_type="organization", account="widgets", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 20x40}
      - {series: 'github_billing_budget_used_ratio{account_type="organization", account="widgets", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 0.95x40}
      - {series: 'github_billing_budget_hard_stop{account_type="organization", account="widgets", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}', values: 1x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubLicensesNearLimit", severity="warning"}', value: 1}

  - name: exhausted users are counted once across replicas and accounts
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}', values: 1x40}
      - {series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted", instance="a"}', values: 1x40}
      - {series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted", instance="b"}', values: 1x40}
      - {series: 'github_billing_budget_users{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer", state="exhausted"}', values: 3x40}
      - {series: 'github_billing_budget_users{account_type="organization", account="widgets", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer", state="exhausted"}', values: 3x40}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="u1", scope="user", entity="mona"}', values: 1x40}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer"}', values: 20x40}
      - {series: 'github_billing_budget_user_spent_usd{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer", user="hubot"}', values: 20x40}
      - {series: 'github_billing_budget_user_spent_usd{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer", user="octocat"}', values: 19x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubUserBudgetsExhausted", severity="warning"}', value: 1}

  - name: one exhausted user is enough
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted"}', values: 1x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubUserBudgetsExhausted", severity="warning"}', value: 1}

  - name: users who are only near their limit are quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted"}', values: 0x40}
      - {series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="near"}', values: 5x40}
      - {series: 'github_billing_budget_users{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer", state="near"}', values: 3x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 1h, exp_samples: []}
