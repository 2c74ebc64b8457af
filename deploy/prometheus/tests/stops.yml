# The pages for a hard stop that is coming at the present pace, and for one that does not hold.
rule_files: [../alerts.yml]
evaluation_interval: 30m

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
    alert_rule_test:
      - alertname: GitHubHardStopNotHolding
        eval_time: 51h
        exp_alerts:
          - exp_labels: {account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions, severity: critical}
            exp_annotations:
              summary: 'acme: the hard stop of the actions budget of widgets is not holding, with $1,200.00 spent past the limit'
              description: >-
                The actions budget of widgets (organization scope) has spent $1,500.00 of $280.00. It has a hard stop, yet at least
                $1,200.00 was spent past the limit: the stop was set later, or does not hold. Do not wait for GitHub:
                cancel or disable what is spending, then ask GitHub Support about the charges.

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
      - {series: 'github_billing_budget_pace_exhaustion_timestamp_seconds{account="acme", budget_id="b1"}', values: 400000x3 150000x3 400000x3 600000x9}
      - {series: 'github_billing_allowance_hard_stop{account="acme", allowance="actions_minutes"}', values: 1x400}
      - {series: 'github_billing_allowance_state{account="acme", allowance="actions_minutes"}', values: 0x3 1x3 0x400}
      - {series: 'github_billing_allowance_exhaustion_probability{account="acme", allowance="actions_minutes"}', values: 0x3 0.6x3 0x400}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: _x4 150000x3}
      - {series: 'github_billing_allowance_pace_exhaustion_timestamp_seconds{account="acme", allowance="actions_minutes"}', values: 400000x3 150000x3 400000x3 600000x9}
    promql_expr_test:
      - {expr: &critical 'count(ALERTS{alertstate="firing", severity="critical"})', eval_time: 90m, exp_samples: []}
      - {expr: *critical, eval_time: 150m, exp_samples: &both [{value: 2}]}
      - {expr: *critical, eval_time: 330m, exp_samples: *both}
      - {expr: *critical, eval_time: 360m, exp_samples: []}

  - name: included compute is told in dollars too
    interval: 30m
    input_series:
      - *up
      - {series: 'github_billing_allowance_included{account="acme", allowance="actions_minutes"}', values: 3000x4}
      - {series: 'github_billing_allowance_included_usd{account="acme", allowance="actions_minutes"}', values: 18x4}
      - {series: 'github_billing_allowance_used_ratio{account="acme", allowance="actions_minutes"}', values: 0.9x4}
      - {series: 'github_billing_budget_limit_usd{account="acme", budget_id="b1", scope="custom", entity="api"}', values: 0x4}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account="acme", budget_id="b1", scope="custom", entity="api"}', values: 90000x4}
      - {series: 'github_billing_budget_allowance_left{account="acme", budget_id="b1", scope="custom", allowance="actions_minutes"}', values: 300x4}
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, allowance: actions_minutes, severity: warning}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes may run out this month'
              description: >-
                acme has 300 left of its 3,000 included actions minutes, which are $18 of compute. The chance that it runs
                out this month is not known. Use beyond it is billed. Cut that use, or check that a budget covers what will be paid.
      - alertname: GitHubBudgetForecastToExceed
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, budget_id: b1, scope: custom, entity: api, severity: warning}
            exp_annotations:
              summary: 'acme: the overall budget of api runs out within two days'
              description: >-
                The overall budget of api (custom scope) is $0, so it allows included use only. 300 included actions minutes
                are left, or $1.80 of compute. It runs out around Fri 2 Jan. It has no hard stop, so use past the limit is
                billed. Cut that use, or raise the budget in the exporter's configuration.
