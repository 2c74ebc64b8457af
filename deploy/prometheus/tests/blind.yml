# What alerts say where their queries find nothing, as in Grafana's own alerting. .ci/rules makes blind-alerts.yml.
rule_files: [../blind-alerts.yml]
evaluation_interval: 30m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: nothing is claimed that only a query could tell
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 50x1}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x1}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x1}
      - {series: 'github_billing_budget_blocked{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x1}
      - {series: 'github_billing_allowance_state{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 2x1}
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x1}
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 900x1}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 300x1}
      - {series: 'github_billing_forecast_gross_usd{account_type="enterprise", account="acme", product="ghas"}', values: 699x1}
      - {series: 'github_billing_product_previous_gross_usd{account_type="enterprise", account="acme", product="ghas"}', values: 0x1}
      - {series: 'github_billing_product_top_rise_usd{account_type="enterprise", account="acme", product="ghas"}', values: 30x1}
      - {series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted"}', values: 1x1}
      - {series: 'github_billing_collector_success{account="gone", job="other"}', values: 1}
      - {series: 'up{job="other"}', values: 1 0 0}
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up'
              description: >-
                Cut that use, or raise the budget.
      - alertname: GitHubAllowanceRunningOut
        eval_time: 0m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: critical, state: used_up}
            exp_annotations:
              summary: 'acme: a $0 hard stop applies, for lack of included actions minutes'
              description: >-
                Cut that use, or see that a budget allows for it.
      - alertname: GitHubSpendSpike
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, product: actions, severity: warning}
            exp_annotations:
              summary: 'acme: actions use rose by $600 on a recent day'
              description: >-
                That is over a usual busy day, before discounts. Ask the owners whether it is meant, and stop what is
                not.
      - alertname: GitHubBillRising
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, product: ghas, severity: warning}
            exp_annotations:
              summary: 'acme: ghas use is heading for $699 this month, well over last month'
              description: >-
                Amounts are before discounts. Ask the owners whether it is meant, and stop what is not.
      - alertname: GitHubUserBudgetsExhausted
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, product_sku: ai_credits, severity: warning}
            exp_annotations:
              summary: 'acme: the ai_credits budget is used up for 1 of its users'
              description: >-
                GitHub blocks each such user until the month ends. If they should go on working, raise their budgets.
      - alertname: GitHubBillingExporterDown
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: 'A GitHub billing exporter is down, so its budgets are not being watched'
              description: >-
                Alerts of budgets keep their last figures meanwhile. Read the scrape error on Prometheus's Targets page,
                and then the exporter's log.
