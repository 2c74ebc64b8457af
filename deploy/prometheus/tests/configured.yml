# The rules as a user may configure them. .ci/rules makes configured-alerts.yml from alerts.yml, with both
# addresses filled in and with the thresholds that docs/alerts.md gives for the severities of the first release.
rule_files: [../configured-alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: the thresholds bring back the first release's severities
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x20}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 100x20}
      - {series: 'github_billing_budget_used_ratio{account="acme", budget_id="b1"}', values: 0.9x20}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0x20}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b2"}', values: 100x20}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b2"}', values: 0.5x20}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b2"}', values: 864000x20}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 1x20}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: 2160000x20}
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="budgets"}', values: 900x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing", severity="critical"})
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetNearLimit"}', value: 1}
          - {labels: '{alertname="GitHubAllowanceRunningOut"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale"}', value: 1}
      - expr: count(ALERTS{alertstate="firing", alertname="GitHubBudgetForecastToExceed"})
        eval_time: 30m
        exp_samples: [{labels: '{}', value: 1}]

  - name: a name stays text in a link
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="R&D #1|>", scope="custom", entity="R&D"}', values: 100}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="R&D #1|>", scope="custom", entity="R&D"}', values: 0.8}
    alert_rule_test:
      - alertname: GitHubBudgetNearLimit
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: 'R&D #1|>', scope: custom, entity: R&D}
            exp_annotations:
              summary: 'acme: the overall budget of R&D is 80% used'
              description: Cut that use, or raise the budget.
              dashboard_url: https://example.com/d/github-billing-budget-burn?var-account=acme&var-budget_id=R%26D+%231%7C%3E
              runbook_url: https://example.com#githubbudgetnearlimit
