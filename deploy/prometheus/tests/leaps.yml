# GitHubBudgetBurningFast. A check on *firing lists everything that fires, and one on *rounds counts the rounds in which
# anything has fired.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-records, github-billing-budgets, github-billing-usage-and-health]

tests:
  - name: a leap warns once it has stood for 20 minutes, and until six hours after it was last too fast
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x300}
      - &too_fast {series: 'github_billing_attention_fast_rise_usd{account="acme", budget_id="b1"}', values: 100x300}
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1"}', values: 1000x11 1600x200}
    promql_expr_test:
      - {expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})', eval_time: 70m, exp_samples: []}
      - expr: *firing
        eval_time: 90m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetBurningFast", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 12h
        exp_samples:
          - {labels: '{alertname="GitHubBudgetBurningFast", severity="warning"}', value: 1}
      - {expr: *firing, eval_time: 13h, exp_samples: []}

  - name: a steady rise is quiet
    interval: 5m
    input_series:
      - *up
      - *too_fast
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1"}', values: 1000+1x300}
    promql_expr_test:
      - {expr: &rounds 'sum(count_over_time(ALERTS{alertstate="firing"}[30d]))', eval_time: 12h, exp_samples: []}

  - name: one odd poll that is too high is quiet
    interval: 5m
    input_series:
      - *up
      - *too_fast
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1"}', values: 1000x11 1600x2 1000x40}
    promql_expr_test:
      - {expr: *rounds, eval_time: 3h, exp_samples: []}

  - name: the fall at the month's turn is quiet
    interval: 5m
    input_series:
      - *up
      - *too_fast
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1"}', values: 1000x11 0+1x100}
    promql_expr_test:
      - {expr: *rounds, eval_time: 8h, exp_samples: []}

  - name: replicas give one warning, which outlasts a restart
    interval: 5m
    input_series:
      - *up
      - *too_fast
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1", instance="a"}', values: 1000x11 1600x11 stale}
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1", instance="b"}', values: 1000x12 1600x10 stale}
      - {series: 'github_billing_budget_figure_usd{account="acme", budget_id="b1", instance="c"}', values: _x30 1600x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 145m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetBurningFast", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 3h
        exp_samples:
          - {labels: '{alertname="GitHubBudgetBurningFast", severity="warning"}', value: 1}

  - name: a budget that an enterprise's exporter watches does not alert under the organization
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 0x40}
      - {series: 'github_billing_attention_fast_rise_usd{account_type="organization", account="widgets", budget_id="b1", scope="organization"}', values: 100x40}
      - {series: 'github_billing_budget_figure_usd{account_type="organization", account="widgets", budget_id="b1", scope="organization"}', values: 1000x11 1600x28}
    promql_expr_test:
      - {expr: *rounds, eval_time: 3h, exp_samples: []}
