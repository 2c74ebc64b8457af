# GitHubBillingExporterDown. A check on *firing lists everything that fires, and one on *rounds counts the rounds in
# which anything has fired.
rule_files: [../alerts.yml]
evaluation_interval: 5m
group_eval_order: [github-billing-records, github-billing-budgets, github-billing-usage-and-health]

tests:
  - name: two replicas down make one warning after five minutes, and a page after an hour
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter", instance="a"}', values: 1 0x20}
      - {series: 'up{job="github-billing-exporter", instance="b"}', values: 1 0x20}
    promql_expr_test:
      - {expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})', eval_time: 5m, exp_samples: []}
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 60m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 65m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="critical"}', value: 1}

  - name: a budget's page lasts until the outage pages
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter", instance="a"}', values: 1 1 0x40}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", job="github-billing-exporter", instance="a"}', values: 1 1 stale}
      - {series: 'github_billing_attention{account="acme", item="a", month="2026-10", alertname="GitHubBudgetExceeded", severity="critical", threshold="met"}', values: 100 100 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 65m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 70m
        exp_samples:
          - {labels: '{alertname="GitHubBudgetExceeded", severity="critical"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 80m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="critical"}', value: 1}

  - name: a restart, or one replica of two down, is quiet
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter", instance="a"}', values: 1 0 1x20}
      - {series: 'up{job="github-billing-exporter", instance="b"}', values: 0x22}
    promql_expr_test:
      - {expr: &rounds 'sum(count_over_time(ALERTS{alertstate="firing"}[30d]))', eval_time: 90m, exp_samples: []}

  - name: a job that contains the name is watched, whatever another one does
    interval: 5m
    input_series:
      - &up {series: 'up{job="github-billing-exporter", instance="a"}', values: 1x60}
      - {series: 'up{job="monitoring/prod-github-billing-exporter-metrics", instance="a"}', values: 1 1 0x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}

  - name: a target that vanishes is missed, whatever else is scraped
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter", instance="a"}', values: 1 1 stale}
      - {series: 'up{job="node", instance="a"}', values: 1x20}
    promql_expr_test:
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}

  - name: one deployment of two vanishing is missed
    interval: 5m
    input_series:
      - *up
      - {series: 'up{job="eu-github-billing-exporter", instance="a"}', values: 1 1 stale}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", job="eu-github-billing-exporter", instance="a"}', values: 1 1 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}

  - name: renaming the job is quiet
    interval: 5m
    input_series:
      - *up
      - {series: 'up{job="old-github-billing-exporter", instance="a"}', values: 1 1 stale}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", job="old-github-billing-exporter", instance="a"}', values: 1 1 stale}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", job="github-billing-exporter", instance="a"}', values: _ _ 1x20}
    promql_expr_test:
      - {expr: *rounds, eval_time: 30m, exp_samples: []}

  - name: an exporter under another job name is quiet until it goes down
    interval: 5m
    input_series:
      - {series: 'up{job="billing", instance="a"}', values: 1x3 0x20}
      - {series: 'github_billing_build_info{job="billing"}', values: 1x3 stale}
      - {series: 'up{job="node", instance="a"}', values: 0x20}
    promql_expr_test:
      - {expr: *firing, eval_time: 15m, exp_samples: []}
      - expr: *firing
        eval_time: 25m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}

  - name: one exporter of two in a job is missed for as long as it is down
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter", instance="a"}', values: 1 1 0x320}
      - {series: 'up{job="github-billing-exporter", instance="b"}', values: 1x320}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", job="github-billing-exporter", instance="a"}', values: 1 1 stale}
      - {series: 'github_billing_build_info{job="github-billing-exporter", instance="a"}', values: 1 1 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 70m
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="critical"}', value: 1}
      - expr: *firing
        eval_time: 26h
        exp_samples:
          - {labels: '{alertname="GitHubBillingExporterDown", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubBillingExporterDown", severity="critical"}', value: 1}

  - name: an account that is removed as its pod is replaced is no outage
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter", instance="old"}', values: 1 1 stale}
      - {series: 'up{job="github-billing-exporter", instance="new"}', values: _ _ 1x40}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", job="github-billing-exporter", instance="old"}', values: 1 1 stale}
    promql_expr_test:
      - {expr: *rounds, eval_time: 30m, exp_samples: []}

  - name: an account that was removed hours ago did not go with a replica that dies
    interval: 5m
    input_series:
      - {series: 'up{job="github-billing-exporter", instance="a"}', values: 1x24 0x40}
      - {series: 'up{job="github-billing-exporter", instance="b"}', values: 1x64}
      - {series: 'github_billing_build_info{job="github-billing-exporter", instance="a"}', values: 1x24 stale}
      - {series: 'github_billing_attention_complete{account="acme", month="2026-10", job="github-billing-exporter", instance="a"}', values: 1 1 stale}
    promql_expr_test:
      - {expr: *rounds, eval_time: 3h, exp_samples: []}
