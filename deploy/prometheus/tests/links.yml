# The links, once their addresses are filled in. .ci/rules makes linked-alerts.yml.
rule_files: [../linked-alerts.yml]
evaluation_interval: 30m
group_eval_order: [github-billing-records, github-billing-budgets, github-billing-usage-and-health]

tests:
  - name: a link leads to the alert's subject, and a name stays text in it
    interval: 30m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - &complete {series: 'github_billing_attention_complete{account_type="enterprise", account="acme", month="2026-10"}', values: 1x120}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="23", month="2026-10", alertname="GitHubBudgetNearLimit", severity="warning", threshold="met", budget_id="R&D #1|>", scope="custom", entity="R&D"}', values: 80x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="24", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 102x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="25", month="2026-10", alertname="GitHubAllowanceRunningOut", severity="warning", threshold="met", allowance="actions_minutes"}', values: 100x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="26", month="2026-10", alertname="GitHubRepositorySpike", severity="warning", threshold="met", organization="widgets", repository="api"}', values: 250x12}
    alert_rule_test:
      - alertname: GitHubBudgetNearLimit
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: 'R&D #1|>', scope: custom, entity: R&D}
            exp_annotations:
              summary: 'acme: the overall budget of R&D is 80% used'
              description: Cut that use, or raise the budget.
              status_url: https://example.com/budget?type=enterprise&account=acme&id=R%26D+%231%7C%3E&soft=true
              dashboard_url: https://example.com/d/github-billing-budget-burn?var-account=acme&var-budget_id=R%26D+%231%7C%3E
              runbook_url: https://example.com#githubbudgetnearlimit
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up'
              description: Cut that use, or raise the budget.
              status_url: https://example.com/budget?type=enterprise&account=acme&id=b1
              dashboard_url: https://example.com/d/github-billing-budget-burn?var-account=acme&var-budget_id=b1
              runbook_url: https://example.com#githubbudgetexceeded
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, allowance: actions_minutes}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes is used up'
              description: The exporter's status page has the details.
              status_url: https://example.com/allowance?type=enterprise&account=acme&name=actions_minutes
              dashboard_url: https://example.com/d/github-billing-budget-burn?var-account=acme
              runbook_url: https://example.com#githuballowancerunningout
      - alertname: GitHubRepositorySpike
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, organization: widgets, repository: api}
            exp_annotations:
              summary: 'acme: widgets/api rose by $250 on a recent day'
              description: The exporter's status page has the details.
              status_url: https://example.com/explore?type=enterprise&account=acme&organization=widgets&repository=api&by=sku&dollars=gross
              dashboard_url: https://example.com/d/github-billing-spend?var-account=acme&var-organization=widgets
              runbook_url: https://example.com#githubrepositoryspike
