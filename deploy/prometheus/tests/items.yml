# How an item of the exporter's list starts and ends an alert. Series have only the labels that matter. A check on
# *firing lists everything that fires, and one on *rounds counts the rounds in which anything has fired.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-records, github-billing-budgets, github-billing-usage-and-health]

tests:
  - name: near keeps an alert that is confirmed
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x60}
      - &complete {series: 'github_billing_attention_complete{account="acme", month="2026-10"}', values: 1x60}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="critical", threshold="met"}', values: 80x11 stale}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="critical", threshold="near"}', values: _x12 70x23 stale}
    promql_expr_test:
      - {expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})', eval_time: 25m, exp_samples: []}
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 175m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 180m, exp_samples: []}

  - name: near and unknown start no alert
    interval: 5m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="near"}', values: 99x60}
      - {series: 'github_billing_attention{account="acme", item="b", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="unknown"}', values: 0x60}
    promql_expr_test:
      - {expr: &rounds 'sum(count_over_time(ALERTS{alertstate="firing"}[30d]))', eval_time: 3h, exp_samples: []}

  - name: one odd poll followed by near pages nobody
    interval: 5m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="critical", threshold="near"}', values: 70x11 stale _x2 70x40}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="critical", threshold="met"}', values: _x12 80x2 stale}
    promql_expr_test:
      - {expr: *rounds, eval_time: 4h, exp_samples: []}

  - name: an item that has left the list comes back neither with near nor with a restart
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10"}', values: 1x35 0x24}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met"}', values: 100x11 stale}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="near"}', values: _x18 99x11 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
      - {expr: *rounds, eval_time: 5h, exp_samples: [{value: 12}]}

  - name: unknown keeps a page
    interval: 5m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met"}', values: 100 100 stale}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="unknown"}', values: _ _ 100x45 stale}
    promql_expr_test:
      - {expr: *rounds, eval_time: 235m, exp_samples: [{value: 48}]}
      - {expr: *firing, eval_time: 4h, exp_samples: []}

  - name: a raised limit ends a page, though the new item is near
    interval: 5m
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="critical", threshold="met"}', values: 90x11 stale}
      - {series: 'github_billing_attention{account="acme", item="b", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="critical", threshold="near"}', values: _x12 60x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 60m, exp_samples: []}

  - name: the month's turn ends a page
    interval: 5m
    input_series:
      - *up
      - &october {series: 'github_billing_attention_complete{account="acme", month="2026-10", job="github-billing-exporter"}', values: 1x11 stale}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-11"}', values: _x12 1x40}
      - &page {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met"}', values: 100x11 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 60m, exp_samples: []}

  - name: the month's turn ends a page within 75 minutes while the list is incomplete
    interval: 5m
    input_series:
      - *up
      - *october
      - *page
      - {series: 'github_billing_attention_complete{account="acme", month="2026-11"}', values: _x12 0x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 130m, exp_samples: []}

  - name: a removed account takes its page with it, and is no outage
    interval: 5m
    input_series:
      - *up
      - *october
      - *page
    promql_expr_test:
      - {expr: *firing, eval_time: 130m, exp_samples: []}

  - name: a restart neither ends an alert nor begins its wait again
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x2 0 1x7 0 1x20}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10"}', values: 1x2 stale 0 1x6 stale 0 1x20}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetForecastToExceed", severity="critical", threshold="met"}', values: 80x2 stale _ 80x6 stale _ 80x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetForecastToExceed", severity="critical"}', value: 1}
      - {expr: *rounds, eval_time: 2h, exp_samples: [{value: 19}]}

  - name: replicas give one alert, though one is behind and one has just started
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", instance="a"}', values: 1x60}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", instance="b"}', values: 1x60}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", instance="c"}', values: 1x60}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", instance="d"}', values: 0x60}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met", instance="a"}', values: 101x60}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met", instance="b"}', values: 104x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
      - {expr: *rounds, eval_time: 1h, exp_samples: [{value: 13}]}

  - name: a budget that an enterprise's exporter watches does not alert under the organization
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 1x60}
      - {series: 'github_billing_attention_complete{account_type="organization", account="widgets", month="2026-10"}', values: 1x60}
      - {series: 'github_billing_attention{account_type="organization", account="widgets", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met", budget_id="b1", scope="organization"}', values: 100x60}
      - {series: 'github_billing_attention{account_type="organization", account="widgets", item="b", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met", budget_id="b2", scope="organization"}', values: 100x60}
    promql_expr_test:
      - {expr: 'count by (budget_id) (ALERTS)', eval_time: 30m, exp_samples: [{labels: '{budget_id="b2"}', value: 1}]}

  - name: a spike's alert lasts two days longer than its item
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x620}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10"}', values: 1x620}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubSpendSpike", severity="warning", threshold="met"}', values: 600x11 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 48h
        exp_samples:
          - {labels: '{alertname="GitHubSpendSpike", severity="warning"}', value: 1}
      - {expr: *firing, eval_time: 50h, exp_samples: []}
