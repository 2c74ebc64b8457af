# Each alert fires here, with its exact labels and texts. The sentences in the label `text` stand for the exporter's.
rule_files: [../alerts.yml]
evaluation_interval: 30m
group_eval_order: [github-billing-records, github-billing-budgets, github-billing-usage-and-health]

tests:
  - name: a budget that is running out says how much, by when and who is spending
    interval: 30m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - &complete {series: 'github_billing_attention_complete{account_type="enterprise", account="acme", month="2026-10"}', values: 1x120}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="1", month="2026-10", alertname="GitHubBudgetNearLimit", severity="warning", threshold="met", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", team="web", cost_center="platform"}', values: 80x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="2", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="warning", threshold="met", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 80x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="3", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="critical", threshold="met", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 80x12}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 4000x2}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 5000x2}
      - {series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 5200x2}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 0x2}
      - {series: 'github_billing_budget_text{account_type="enterprise", account="acme", budget_id="b1", scope="organization", text="It runs out around Fri 23 Oct. Top spender: widgets/web."}', values: 1x2}
      - {series: 'github_billing_budget_figure_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 3400 4000 4000}
      - {series: 'github_billing_attention_fast_rise_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 100x2}
    alert_rule_test:
      - alertname: GitHubBudgetNearLimit
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions, team: web, cost_center: platform}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is 80% used'
              description: &running_out >-
                It has spent $4000.00 of $5000.00, and is heading for $5200. It runs out around Fri 23 Oct. Top spender:
                widgets/web. Cut that use, or raise the budget.
      - alertname: GitHubBudgetForecastToExceed
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets may run out this month'
              description: *running_out
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is near its hard stop, which will block paid use'
              description: *running_out
      - alertname: GitHubBudgetBurningFast
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets took $600 in six hours, more than a usual whole day'
              description: *running_out

  - name: a budget that is used up has no forecast
    interval: 30m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="4", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 102x12}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 5100}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 5000}
      - {series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 5200}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 1}
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up'
              description: It has spent $5100.00 of $5000.00. Cut that use, or raise the budget.

  - name: a budget that has spent nothing says what is left of its allowance
    interval: 30m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="5", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="warning", threshold="met", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x12}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 0x1}
      - {series: 'github_billing_budget_allowance_left{account_type="enterprise", account="acme", budget_id="b1", scope="organization", allowance="actions_minutes"}', values: 300x1}
    alert_rule_test:
      - alertname: GitHubBudgetForecastToExceed
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets may run out this month'
              description: Of the included actions minutes, 300 are left. Cut that use, or raise the budget.

  - name: a stop that does not hold says how much went past it
    interval: 30m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention_after_stop_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", item="a", severity="critical", spending="true"}', values: 10+1x100}
      - {series: 'github_billing_attention_after_stop_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", item="b", severity="warning", spending="true"}', values: 10+1x100}
    alert_rule_test:
      - alertname: GitHubHardStopNotHolding
        eval_time: 50h
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets has $110.00 spent past its stop, which is not holding'
              description: Cut that use, or raise the budget.
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets has $110.00 spent past its stop, which is new or is not holding'
              description: Cut that use, or raise the budget.

  - name: an allowance says how far it has gone, and each has its own sentence
    interval: 30m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="6", month="2026-10", alertname="GitHubAllowanceRunningOut", severity="critical", threshold="met", allowance="actions_minutes", state="used_up"}', values: 100x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="7", month="2026-10", alertname="GitHubAllowanceRunningOut", severity="critical", threshold="met", allowance="actions_storage"}', values: 90x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="8", month="2026-10", alertname="GitHubAllowanceRunningOut", severity="warning", threshold="met", allowance="packages_storage"}', values: 0x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="9", month="2026-10", alertname="GitHubAllowanceRunningOut", severity="warning", threshold="met", allowance="ai_credits"}', values: 100x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubAllowanceRunningOut", allowance="actions_minutes", text="Jobs are blocked."}', values: 1x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubAllowanceRunningOut", allowance="actions_storage", text="It runs out tomorrow."}', values: 1x12}
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, allowance: actions_minutes, state: used_up}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes is used up, and a $0 hard stop applies'
              description: Jobs are blocked.
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, allowance: actions_storage}
            exp_annotations:
              summary: 'acme: the allowance of actions storage is 90% used and may not last the month, and a $0 hard stop is near'
              description: It runs out tomorrow.
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, allowance: packages_storage}
            exp_annotations:
              summary: 'acme: the allowance of packages storage may not last the month'
              description: The exporter's status page has the details.
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, allowance: ai_credits}
            exp_annotations:
              summary: 'acme: the allowance of ai credits is used up'
              description: The exporter's status page has the details.

  - name: the other items have the sentence that the exporter gives for their subject
    interval: 30m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="10", month="2026-10", alertname="GitHubBudgetUnwatched", severity="warning", threshold="met", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubBudgetUnwatched", budget_id="b1", product_sku="actions", text="Its spend is unknown."}', values: 1x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="11", month="2026-10", alertname="GitHubCostCenterCapNearLimit", severity="warning", threshold="met", cost_center="platform"}', values: 92x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubCostCenterCapNearLimit", cost_center="platform", text="It has 800 credits left."}', values: 1x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="12", month="2026-10", alertname="GitHubLicensesNearLimit", severity="warning", threshold="met", product="ghec"}', values: 96x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubLicensesNearLimit", product="ghec", text="Four are left."}', values: 1x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="13", month="2026-10", alertname="GitHubUserBudgetsExhausted", severity="warning", threshold="met", product_sku="ai_credits"}', values: 30x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubUserBudgetsExhausted", product_sku="ai_credits", text="Five more are near it."}', values: 1x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="14", month="2026-10", alertname="GitHubSpendSpike", severity="warning", threshold="met", product="actions"}', values: 600x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubSpendSpike", product="actions", text="A usual day costs $300."}', values: 1x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="15", month="2026-10", alertname="GitHubRepositorySpike", severity="warning", threshold="met", organization="widgets", repository="api"}', values: 250x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubRepositorySpike", organization="widgets", repository="api", text="Most of it is macOS."}', values: 1x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="16", month="2026-10", alertname="GitHubBillRising", severity="warning", threshold="met", product="ghas"}', values: 699x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubBillRising", product="ghas", text="Last month cost $300."}', values: 1x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="17", month="2026-10", alertname="GitHubBillingUsageLate", severity="warning", threshold="met"}', values: 2.5x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubBillingUsageLate", text="The newest is from Monday."}', values: 1x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="18", month="2026-10", alertname="GitHubBillingTotalsDisagree", severity="warning", threshold="met"}', values: 40x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubBillingTotalsDisagree", text="Some rows may be missing."}', values: 1x12}
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="19", month="2026-10", alertname="GitHubBillingTokenExpiring", severity="warning", threshold="met"}', values: 6x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubBillingTokenExpiring", text="It expires on Friday."}', values: 1x12}
    alert_rule_test:
      - alertname: GitHubBudgetUnwatched
        eval_time: 3h
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets could stop use without warning'
              description: Its spend is unknown.
      - alertname: GitHubCostCenterCapNearLimit
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, cost_center: platform}
            exp_annotations:
              summary: 'acme: platform has used 92% of its cap on AI credits'
              description: It has 800 credits left.
      - alertname: GitHubLicensesNearLimit
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product: ghec}
            exp_annotations:
              summary: 'acme: 96% of ghec licences are in use'
              description: Four are left.
      - alertname: GitHubUserBudgetsExhausted
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product_sku: ai_credits}
            exp_annotations:
              summary: 'acme: the ai_credits budget is used up for 30 of its users'
              description: Five more are near it.
      - alertname: GitHubSpendSpike
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product: actions}
            exp_annotations:
              summary: 'acme: actions use rose by $600 on a recent day'
              description: A usual day costs $300.
      - alertname: GitHubRepositorySpike
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, organization: widgets, repository: api}
            exp_annotations:
              summary: 'acme: widgets/api rose by $250 on a recent day'
              description: Most of it is macOS.
      - alertname: GitHubBillRising
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product: ghas}
            exp_annotations:
              summary: 'acme: ghas use is heading for $699 this month, well over last month'
              description: Last month cost $300.
      - alertname: GitHubBillingUsageLate
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme}
            exp_annotations:
              summary: 'acme: no new usage has arrived for 2.5 days'
              description: The newest is from Monday.
      - alertname: GitHubBillingTotalsDisagree
        eval_time: 6h
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme}
            exp_annotations:
              summary: 'acme: exported spend is $40.00 away from GitHub''s own total'
              description: Some rows may be missing.
      - alertname: GitHubBillingTokenExpiring
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme}
            exp_annotations:
              summary: 'acme: the exporter''s GitHub token needs replacing'
              description: It expires on Friday.

  - name: a spike outside repositories keeps its sentence after it has left the list
    interval: 30m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account_type="enterprise", account="acme", item="20", month="2026-10", alertname="GitHubRepositorySpike", severity="warning", threshold="met", organization="widgets"}', values: 90x12}
      - {series: 'github_billing_attention_text{account_type="enterprise", account="acme", alertname="GitHubRepositorySpike", organization="widgets", text="Most of it is Copilot."}', values: 1x12}
    alert_rule_test:
      - alertname: GitHubRepositorySpike
        eval_time: 24h
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, organization: widgets}
            exp_annotations:
              summary: 'acme: use outside repositories in widgets rose by $90 on a recent day'
              description: Most of it is Copilot.

  - name: stale data says its age, if it has one
    interval: 30m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="usage"}', values: 900x4}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", collector="usage"}', values: 0x4}
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="budgets"}', values: 900x4}
    alert_rule_test:
      - alertname: GitHubBillingDataStale
        eval_time: 90m
        exp_alerts:
          - exp_labels: {severity: warning, account: acme, collector: usage}
            exp_annotations:
              summary: 'acme: GitHub usage data is out of date'
              description: >-
                No poll has succeeded for 1h 30m, so the alerts that rest on it cannot see what has happened since. The
                status page and the exporter's log give the reason.
          - exp_labels: {severity: warning, account: acme, collector: budgets}
            exp_annotations:
              summary: 'acme: GitHub budgets data is out of date'
              description: >-
                No poll has succeeded, so the alerts that rest on it cannot see what has happened since. The status page
                and the exporter's log give the reason.

  - name: an exporter that is down names its accounts
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1 0x4}
      - {series: 'github_billing_attention_complete{job="github-billing-exporter", account="acme"}', values: 1}
      - {series: 'github_billing_attention_complete{job="github-billing-exporter", account="widgets"}', values: 1}
    alert_rule_test:
      - alertname: GitHubBillingExporterDown
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: 'A GitHub billing exporter is down, so its budgets are not being watched'
              description: >-
                The missing accounts include acme, widgets. Read the scrape error on Prometheus's Targets page, and then
                the exporter's log.
