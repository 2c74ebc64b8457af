# What alerts say where their queries find nothing, as in Grafana's own alerting. .ci/rules makes blind-alerts.yml.
rule_files: [../blind-alerts.yml]
evaluation_interval: 30m
group_eval_order: [github-billing-records, github-billing-budgets, github-billing-usage-and-health]

tests:
  - name: nothing is claimed that only a query could tell
    interval: 30m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - &complete {series: 'github_billing_attention_complete{account_type="enterprise", account="acme", month="2026-10"}', values: 1x120}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="21", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 102x12}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 5100}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="22", month="2026-10", alertname="GitHubSpendSpike", severity="warning", threshold="met", product="actions"}', values: 600x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubSpendSpike", product="actions", text="A usual day costs $300."}', values: 1x12}
      - {series: 'github_billing_attention_complete{job="other", account="gone"}', values: 1}
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up'
              description: Cut that use, or raise the budget.
      - alertname: GitHubSpendSpike
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product: actions}
            exp_annotations:
              summary: 'acme: actions use rose by $600 on a recent day'
              description: The exporter's status page has the details.
      - alertname: GitHubBillingExporterDown
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: 'A GitHub billing exporter is down, so its budgets are not being watched'
              description: Read the scrape error on Prometheus's Targets page, and then the exporter's log.
