# The pages for a hard stop that is coming at the present pace, and for one that does not hold.
rule_files: [../alerts.yml]
evaluation_interval: 30m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: a stop is broken only if spend grows after two days, and until it has ended
    interval: 30m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x400}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 280x400}
      - {series: 'github_billing_budget_spent_usd{account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1500x400}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x400}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x400}
      - {series: 'github_billing_budget_state{account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 3x299 2x100}
      - {series: 'github_billing_budget_spent_after_stop_usd{account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 10x94 1199x4 1199.5 1200x300}
    promql_expr_test:
      - {expr: &broken 'count by (severity) (ALERTS{alertname="GitHubHardStopNotHolding"})', eval_time: 50h, exp_samples: []}
      - {expr: *broken, eval_time: 149h, exp_samples: &pages [{labels: '{severity="critical"}', value: 1}]}
      - {expr: *broken, eval_time: 150h, exp_samples: []}

  - name: the two days begin again when the stop is turned on, or its limit changes
    interval: 30m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 300x149 200x250}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 0x99 1x300}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 1x400}
      - {series: 'github_billing_budget_state{account="acme", budget_id="b1"}', values: 2x99 3x300}
      - {series: 'github_billing_budget_spent_after_stop_usd{account="acme", budget_id="b1"}', values: _x100 10+5x300}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertname="GitHubHardStopNotHolding"}[123h])', eval_time: 123h, exp_samples: []}
      - {expr: *broken, eval_time: 125h, exp_samples: *pages}

  - name: a figure that is summed from rows only warns, unless the limit is $0
    interval: 30m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 300x199 0x200}
      - {series: 'github_billing_budget_info{account="acme", budget_id="b1", source="usage"}', values: 1x400}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 1x400}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 1x400}
      - {series: 'github_billing_budget_state{account="acme", budget_id="b1"}', values: 3x400}
      - {series: 'github_billing_budget_spent_after_stop_usd{account="acme", budget_id="b1"}', values: 10+5x400}
    promql_expr_test:
      - {expr: *broken, eval_time: 50h, exp_samples: [{labels: '{severity="warning"}', value: 1}]}
      - {expr: *broken, eval_time: 150h, exp_samples: *pages}

  - name: a page lasts while the present pace is within five days, whatever the usual one says
    interval: 30m
    input_series:
      - *up
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1"}', values: 300x400}
      - {series: 'github_billing_budget_hard_stop{account="acme", budget_id="b1"}', values: 1x400}
      - {series: 'github_billing_budget_reached{account="acme", budget_id="b1"}', values: 0x400}
      - {series: 'github_billing_budget_overrun_probability{account="acme", budget_id="b1"}', values: 0x3 0.6x3 0x400}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: _x4 150000x3}
      - {series: 'github_billing_budget_earliest_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 400000x3 150000x3 400000x3 600000x9}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 1x400}
      - {series: 'github_billing_allowance_state{account="acme", allowance="actions_minutes"}', values: 0x3 1x3 0x400}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="actions_minutes"}', values: 0x3 0.6x3 0x400}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: _x4 150000x3}
      - {series: 'github_billing_allowance_earliest_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: 400000x3 150000x3 400000x3 600000x9}
    promql_expr_test:
      - {expr: &critical 'count(ALERTS{alertstate="firing", severity="critical"})', eval_time: 90m, exp_samples: []}
      - {expr: *critical, eval_time: 150m, exp_samples: &both [{value: 2}]}
      - {expr: *critical, eval_time: 330m, exp_samples: *both}
      - {expr: *critical, eval_time: 360m, exp_samples: []}
