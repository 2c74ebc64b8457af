# Each alert stays quiet here, with figures that come close to firing it.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-records, github-billing-budgets, github-billing-usage-and-health]

tests:
  - name: an item that is only near its threshold is quiet
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x80}
      - &complete {series: 'github_billing_attention_complete{account="acme", month="2026-10"}', values: 1x80}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetNearLimit", severity="warning", threshold="near"}', values: 74x80}
      - {series: 'github_billing_attention{account="acme", item="b", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="near"}', values: 99x80}
      - {series: 'github_billing_attention{account="acme", item="c", month="2026-10", alertname="GitHubAllowanceRunningOut", severity="critical", threshold="near", state="used_up"}', values: 99x80}
    alert_rule_test:
      - {alertname: GitHubBudgetNearLimit, eval_time: 1h, exp_alerts: []}
      - {alertname: GitHubBudgetExceeded, eval_time: 1h, exp_alerts: []}
      - {alertname: GitHubAllowanceRunningOut, eval_time: 1h, exp_alerts: []}

  - name: an item is quiet until its wait is over
    interval: 5m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account="acme", item="1", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="2", month="2026-10", alertname="GitHubAllowanceRunningOut", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="3", month="2026-10", alertname="GitHubBudgetUnwatched", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="4", month="2026-10", alertname="GitHubCostCenterCapNearLimit", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="5", month="2026-10", alertname="GitHubLicensesNearLimit", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="6", month="2026-10", alertname="GitHubUserBudgetsExhausted", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="7", month="2026-10", alertname="GitHubSpendSpike", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="8", month="2026-10", alertname="GitHubRepositorySpike", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="9", month="2026-10", alertname="GitHubBillRising", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="10", month="2026-10", alertname="GitHubBillingUsageLate", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="11", month="2026-10", alertname="GitHubBillingTotalsDisagree", severity="warning", threshold="met"}', values: 90x80}
      - {series: 'github_billing_attention{account="acme", item="12", month="2026-10", alertname="GitHubBillingTokenExpiring", severity="warning", threshold="met"}', values: 90x80}
    alert_rule_test:
      - {alertname: GitHubBudgetForecastToExceed, eval_time: 25m, exp_alerts: []}
      - {alertname: GitHubAllowanceRunningOut, eval_time: 25m, exp_alerts: []}
      - {alertname: GitHubBudgetUnwatched, eval_time: 175m, exp_alerts: []}
      - {alertname: GitHubCostCenterCapNearLimit, eval_time: 25m, exp_alerts: []}
      - {alertname: GitHubLicensesNearLimit, eval_time: 25m, exp_alerts: []}
      - {alertname: GitHubUserBudgetsExhausted, eval_time: 25m, exp_alerts: []}
      - {alertname: GitHubSpendSpike, eval_time: 25m, exp_alerts: []}
      - {alertname: GitHubRepositorySpike, eval_time: 25m, exp_alerts: []}
      - {alertname: GitHubBillRising, eval_time: 25m, exp_alerts: []}
      - {alertname: GitHubBillingUsageLate, eval_time: 25m, exp_alerts: []}
      - {alertname: GitHubBillingTotalsDisagree, eval_time: 355m, exp_alerts: []}
      - {alertname: GitHubBillingTokenExpiring, eval_time: 25m, exp_alerts: []}

  - name: a gap in the totals that is a passing lag is quiet, even when it comes back
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x100}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10"}', values: 1x100}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBillingTotalsDisagree", severity="warning", threshold="met"}', values: 200x47 stale _x2 200x47}
    alert_rule_test:
      - {alertname: GitHubBillingTotalsDisagree, eval_time: 8h, exp_alerts: []}

  - name: a healthy exporter, a rise that is just not too fast and a fresh stop are quiet
    interval: 5m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="usage"}', values: 900x80}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", collector="usage"}', values: 0+300x80}
      - {series: 'github_billing_attention_fast_rise_usd{account="acme", budget_id="b1"}', values: 100x80}
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1"}', values: 1000x11 1100x68}
      - {series: 'github_billing_attention_after_stop_usd{account="acme", budget_id="b1", item="a", severity="critical", spending="true"}', values: 10+5x80}
    alert_rule_test:
      - {alertname: GitHubBillingExporterDown, eval_time: 3h, exp_alerts: []}
      - {alertname: GitHubBillingDataStale, eval_time: 3h, exp_alerts: []}
      - {alertname: GitHubBudgetBurningFast, eval_time: 3h, exp_alerts: []}
      - {alertname: GitHubHardStopNotHolding, eval_time: 3h, exp_alerts: []}
