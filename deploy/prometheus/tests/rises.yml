# GitHubBudgetBurningFast and GitHubBillRising. A check on *firing counts everything that fires, so any other alert
# fails it. Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: a figure that leaps by two usual days warns, until the leap is six hours old
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x400}
      - &limit {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 90000x400}
      - &usual {series: 'github_billing_budget_usual_day_usd{account="acme", budget_id="b1"}', values: 300x400}
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1", instance="old"}', values: 1000x5 stale}
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1", instance="new"}', values: _x6 1600x5 1601x400}
    promql_expr_test:
      - {expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})', eval_time: 70m, exp_samples: []}
      - {expr: *firing, eval_time: 75m, exp_samples: &burning [{labels: '{alertname="GitHubBudgetBurningFast", severity="warning"}', value: 1}]}
      - {expr: *firing, eval_time: 390m, exp_samples: []}

  - name: a runaway whose figure comes in steps makes one warning, also through a restart
    interval: 5m
    input_series:
      - *up
      - *limit
      - {series: 'github_billing_budget_usual_day_usd{account="acme", budget_id="b1"}', values: 100x400}
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1"}', values: 0x47 150x47 300x23 stale 300x22 450x47}
    promql_expr_test:
      - {expr: *firing, eval_time: 10h, exp_samples: *burning}
      - {expr: *firing, eval_time: 11h, exp_samples: *burning}

  - name: a usual day at once, a few dollars, a new month and the end of an outage are no leaps
    interval: 1h
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x40}
      - *limit
      - *usual
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1"}', values: 1000 1300 0 10 stale _x6 2000x9}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="small"}', values: 900x40}
      - {series: 'github_billing_budget_usual_day_usd{account="acme", budget_id="small"}', values: 1x40}
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="small"}', values: 0 51x40}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertname="GitHubBudgetBurningFast"}[1d])', eval_time: 20h, exp_samples: []}

  - name: a bill that is heading for twice last month's warns, until that is under one and a half times
    interval: 5m
    input_series:
      - *up
      - &previous {series: 'github_billing_product_previous_gross_usd{account="acme", product="actions"}', values: 100x400}
      - &rise {series: 'github_billing_product_top_rise_usd{account="acme", product="actions", repository="api"}', values: 30x400}
      - {series: 'github_billing_forecast_gross_usd{account="acme", product="actions"}', values: 199x11 200x11 151x11 149x13 151x11}
    promql_expr_test:
      - {expr: *firing, eval_time: 85m, exp_samples: []}
      - {expr: *firing, eval_time: 90m, exp_samples: &rising [{labels: '{alertname="GitHubBillRising", severity="warning"}', value: 1}]}
      - {expr: *firing, eval_time: 175m, exp_samples: *rising}
      - {expr: *firing, eval_time: 180m, exp_samples: []}
      - {expr: *firing, eval_time: 300m, exp_samples: []}

  - name: a new product warns from $50
    interval: 5m
    input_series:
      - *up
      - *rise
      - {series: 'github_billing_product_previous_gross_usd{account="acme", product="actions"}', values: 0x400}
      - {series: 'github_billing_forecast_gross_usd{account="acme", product="actions"}', values: 49x11 50x11}
    promql_expr_test:
      - {expr: *firing, eval_time: 85m, exp_samples: []}
      - {expr: *firing, eval_time: 90m, exp_samples: *rising}

  - name: a rise does not start after a stop, or under an enterprise
    interval: 5m
    input_series:
      - *up
      - *previous
      - *rise
      - &tripled {series: 'github_billing_forecast_gross_usd{account="acme", product="actions"}', values: 300x400}
      - {series: 'github_billing_product_stopped{account="acme", product="actions"}', values: 1x11 0x400}
      - {series: 'github_billing_account_info{account="acme", within="parent"}', values: _x12 1x400}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS[1d])', eval_time: 3h, exp_samples: []}

  - name: a rise does not start in a month in which a spike has told of its product
    interval: 5m
    input_series:
      - *up
      - *previous
      - *rise
      - *tripled
      - {series: 'github_billing_period_start_timestamp_seconds{account="acme"}', values: -259200x299 90000x100}
      - {series: 'github_billing_product_peak_gross_usd{account="acme", product="actions"}', values: 90 3x400}
      - {series: 'github_billing_product_usual_gross_usd{account="acme", product="actions"}', values: 3x400}
    promql_expr_test:
      - {expr: &told 'count(ALERTS{alertname="GitHubBillRising", alertstate="firing"})', eval_time: 25h, exp_samples: []}
      - {expr: *told, eval_time: 26h, exp_samples: [{value: 1}]}

  - name: a spike of last month's last day does not silence this month's rise
    interval: 5m
    input_series:
      - *up
      - *previous
      - *rise
      - *tripled
      - {series: 'github_billing_period_start_timestamp_seconds{account="acme"}', values: -86400x400}
      - {series: 'github_billing_product_peak_gross_usd{account="acme", product="actions"}', values: 90x23 3x400}
      - {series: 'github_billing_product_usual_gross_usd{account="acme", product="actions"}', values: 3x400}
    promql_expr_test:
      - {expr: *told, eval_time: 2h, exp_samples: []}
      - {expr: *told, eval_time: 3h, exp_samples: [{value: 1}]}
