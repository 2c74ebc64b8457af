# GitHubHardStopNotHolding. A sample stands for an hour. A check on *firing lists everything that fires, and one on
# *rounds counts the rounds in which anything has fired.
rule_files: [../alerts.yml]
evaluation_interval: 1h
group_eval_order: [github-billing-records, github-billing-budgets, github-billing-usage-and-health]

tests:
  - name: a stop is broken if spend grows by $1 after two days, and until the spending ends
    interval: 1h
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x160}
      - &complete {series: 'github_billing_attention_complete{account="acme", month="2026-10"}', values: 1x160}
      - {series: 'github_billing_attention_after_stop_usd{account="acme", budget_id="b1", item="a", severity="critical", spending="true"}', values: 10x47 1199x2 1199.5 1200x20 stale}
      - {series: 'github_billing_attention_after_stop_usd{account="acme", budget_id="b1", item="a", severity="critical", spending="false"}', values: _x73 1200x20}
    promql_expr_test:
      - {expr: &rounds 'sum(count_over_time(ALERTS{alertstate="firing"}[30d]))', eval_time: 51h, exp_samples: []}
      - expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})'
        eval_time: 52h
        exp_samples:
          - {labels: '{alertname="GitHubHardStopNotHolding", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 72h
        exp_samples:
          - {labels: '{alertname="GitHubHardStopNotHolding", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 73h, exp_samples: []}

  - name: rows that come late in the first two days do not break a stop
    interval: 1h
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention_after_stop_usd{account="acme", budget_id="b1", item="a", severity="critical", spending="true"}', values: 10+25x47 1185x100}
    promql_expr_test:
      - {expr: *rounds, eval_time: 140h, exp_samples: []}

  - name: the two days begin again when the limit is lowered
    interval: 1h
    input_series:
      - *up
      - *complete
      - {series: 'github_billing_attention_after_stop_usd{account="acme", budget_id="b1", item="a", severity="critical", spending="true"}', values: 10x59 stale}
      - {series: 'github_billing_attention_after_stop_usd{account="acme", budget_id="b1", item="b", severity="critical", spending="true"}', values: _x60 110+5x80}
    promql_expr_test:
      - {expr: *rounds, eval_time: 108h, exp_samples: []}
      - expr: *firing
        eval_time: 110h
        exp_samples:
          - {labels: '{alertname="GitHubHardStopNotHolding", severity="critical"}', value: 1}

  - name: a raised limit ends the page
    interval: 1h
    input_series:
      - *up
      - *complete
      - &broken {series: 'github_billing_attention_after_stop_usd{account="acme", budget_id="b1", item="a", severity="critical", spending="true"}', values: 10+5x59 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 59h
        exp_samples:
          - {labels: '{alertname="GitHubHardStopNotHolding", severity="critical"}', value: 1}
      - {expr: *firing, eval_time: 60h, exp_samples: []}

  - name: replicas give one page, which outlasts six hours after a restart while GitHub is down
    interval: 1h
    input_series:
      - *up
      - *broken
      - {series: 'github_billing_attention_after_stop_usd{account="acme", budget_id="b1", item="a", severity="critical", spending="true", instance="b"}', values: 10+5x59 stale}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10"}', values: 1x59 0x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 59h
        exp_samples:
          - {labels: '{alertname="GitHubHardStopNotHolding", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 65h
        exp_samples:
          - {labels: '{alertname="GitHubHardStopNotHolding", severity="critical"}', value: 1}

  - name: a budget that an enterprise's exporter watches does not alert under the organization
    interval: 1h
    input_series:
      - *up
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization"}', values: 1x60}
      - {series: 'github_billing_attention_after_stop_usd{account_type="organization", account="widgets", budget_id="b1", scope="organization", item="a", severity="critical", spending="true"}', values: 10+5x60}
    promql_expr_test:
      - {expr: *rounds, eval_time: 60h, exp_samples: []}
