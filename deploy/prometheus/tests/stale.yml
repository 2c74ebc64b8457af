# GitHubBillingDataStale. A check on *firing lists everything that fires, and one on *rounds counts the rounds in which
# anything has fired.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-records, github-billing-budgets, github-billing-usage-and-health]

tests:
  - name: stale usage warns, and pages after six hours
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x160}
      - &interval {series: 'github_billing_collector_interval_seconds{account="acme", collector="usage"}', values: 900x160}
      - &success {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", collector="usage"}', values: 0x160}
    promql_expr_test:
      - {expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})', eval_time: 70m, exp_samples: []}
      - expr: *firing
        eval_time: 75m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 355m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 360m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}

  - name: other collectors only warn, by their own interval
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="licenses"}', values: 3600x160}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", collector="licenses"}', values: 0x160}
    promql_expr_test:
      - {expr: *firing, eval_time: 205m, exp_samples: []}
      - expr: *firing
        eval_time: 8h
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}

  - name: a collector that never succeeds is stale from when it is first seen
    interval: 5m
    input_series:
      - *up
      - *interval
    promql_expr_test:
      - {expr: *firing, eval_time: 25m, exp_samples: []}
      - expr: *firing
        eval_time: 355m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 360m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}

  - name: a success ends the warning, and the six hours start again
    interval: 5m
    input_series:
      - *up
      - *interval
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", collector="usage"}', values: 0x59 18000x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 300m, exp_samples: []}
      - expr: *firing
        eval_time: 400m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}

  - name: a long interval does not page before it is stale
    interval: 5m
    input_series:
      - *up
      - *success
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="usage"}', values: 14400x160}
    promql_expr_test:
      - {expr: &rounds 'sum(count_over_time(ALERTS{alertstate="firing"}[30d]))', eval_time: 715m, exp_samples: []}
      - expr: *firing
        eval_time: 750m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}

  - name: a short interval outlasts an hour of rate limiting
    interval: 5m
    input_series:
      - *up
      - *success
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="usage"}', values: 60x160}
    promql_expr_test:
      - {expr: *rounds, eval_time: 65m, exp_samples: []}

  - name: the end of stretching does not make data stale at a stroke
    interval: 5m
    input_series:
      - *up
      - *success
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="usage"}', values: 7200x19 900x80}
    promql_expr_test:
      - {expr: *rounds, eval_time: 5h, exp_samples: []}

  - name: an unavailable collector is quiet
    interval: 5m
    input_series:
      - *up
      - *interval
      - {series: 'github_billing_collector_available{account="acme", collector="usage"}', values: 0x40}
    promql_expr_test:
      - {expr: *rounds, eval_time: 2h, exp_samples: []}

  - name: one fresh replica is enough
    interval: 5m
    input_series:
      - *up
      - *interval
      - *success
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", collector="usage", instance="b"}', values: 0+300x40}
    promql_expr_test:
      - {expr: *rounds, eval_time: 3h, exp_samples: []}

  - name: a restart does not make fresh data stale
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="reports"}', values: 43200 43200 stale 43200x40}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", collector="reports"}', values: 0 0 stale}
    promql_expr_test:
      - {expr: *rounds, eval_time: 90m, exp_samples: []}

  - name: a restart does not make stale data fresh
    interval: 5m
    input_series:
      - *up
      - {series: 'github_billing_collector_interval_seconds{account="acme", collector="usage"}', values: 900x15 stale 900x60}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", collector="usage"}', values: 0x15 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 80m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 360m
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}

  - name: a page outlasts a restart while GitHub is down, until the stale data pages
    interval: 5m
    input_series:
      - *up
      - *interval
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account="acme", collector="usage"}', values: 0 0 stale}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10"}', values: 1 1 stale 0x80 1x10}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met"}', values: 100 100 stale}
    promql_expr_test:
      - {expr: *rounds, eval_time: 70m, exp_samples: [{value: 15}]}
      - expr: *firing
        eval_time: 355m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 360m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 7h
        exp_samples:
          - {labels: '{alertname="GitHubBillingDataStale", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingDataStale", severity="critical"}', value: 1}
