# GitHubBillingExporterDown, GitHubBillingTotalsDisagree and GitHubBillingTokenExpiring. A check on ALERTS lists
# everything that fires, so any other alert fails it. Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 1m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: two replicas down make one warning after five minutes, and a page after an hour
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter", instance="a"}'
        values: '1 0+0x70'
      - series: 'up{job="github-billing-exporter", instance="b"}'
        values: '1 0+0x70'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 5m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 6m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBillingExporterDown", alertstate="firing", severity="warning"}'
            value: 1
      - {expr: &pages 'count(ALERTS{alertstate="firing", severity="critical"})', eval_time: 60m, exp_samples: []}
      - {expr: *pages, eval_time: 61m, exp_samples: [{value: 1}]}

  - name: a restart, or one replica of two down, is quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter", instance="a"}'
        values: '1 0 0 0 1+0x20'
      - series: 'up{job="github-billing-exporter", instance="b"}'
        values: '0+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 3m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 15m
        exp_samples: []

  - name: a job that contains the name is watched, whatever another one does
    interval: 1m
    input_series:
      - series: 'up{job="monitoring/prod-github-billing-exporter-metrics", instance="a"}'
        values: '1+0x9 0+0x20'
      - series: 'up{job="github-billing-exporter", instance="a"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 9m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 15m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBillingExporterDown", alertstate="firing", severity="warning"}'
            value: 1

  - name: a target that vanishes is missed, whatever else is scraped
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter", instance="a"}'
        values: '1+0x9 stale'
      - series: 'up{job="node", instance="a"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 9m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 15m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBillingExporterDown", alertstate="firing", severity="warning"}'
            value: 1

  - name: one deployment of two vanishing is missed
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter", instance="a"}'
        values: '1+0x120'
      - series: 'up{job="eu-github-billing-exporter", instance="a"}'
        values: '1+0x9 stale'
      - series: 'github_billing_collector_success{account_type="enterprise", account="acme", collector="usage", job="eu-github-billing-exporter"}'
        values: '1+0x9 stale'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 9m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 15m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBillingExporterDown", alertstate="firing", severity="warning"}'
            value: 1

  - name: renaming the job or removing an account is quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter", instance="a"}'
        values: '1+0x120'
      - series: 'up{job="old-github-billing-exporter", instance="a"}'
        values: '1+0x9 stale'
      - series: 'github_billing_collector_success{account_type="enterprise", account="acme", collector="usage", job="old-github-billing-exporter"}'
        values: '1+0x9 stale'
      - series: 'github_billing_collector_success{account_type="enterprise", account="acme", collector="usage", job="github-billing-exporter"}'
        values: '_x10 1+0x20'
      - series: 'github_billing_collector_success{account_type="organization", account="widgets", collector="usage", job="github-billing-exporter"}'
        values: '1+0x9 stale'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 20m
        exp_samples: []

  - name: an exporter under another job name is quiet until it goes down
    interval: 1m
    input_series:
      - series: 'up{job="billing", instance="a"}'
        values: '1+0x9 0+0x20'
      - series: 'github_billing_build_info{job="billing"}'
        values: '1+0x9 stale'
      - series: 'up{job="node", instance="a"}'
        values: '0+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 9m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 15m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBillingExporterDown", alertstate="firing", severity="warning"}'
            value: 1

  - name: a lasting gap warns once, through a missed summary
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_reconciliation_difference_usd{account_type="enterprise", account="acme", job="github-billing-exporter", instance="a"}'
        values: '40+0x99 stale _x29 40+0x400'
      - series: 'github_billing_usage_net_usd{account_type="enterprise", account="acme", product="actions", sku="actions_linux", job="github-billing-exporter", instance="a"}'
        values: '3000+0x600'
      - series: 'github_billing_reconciliation_difference_usd{account_type="enterprise", account="acme", job="github-billing-exporter", instance="b"}'
        values: '40+0x99 stale _x29 40+0x400'
      - series: 'github_billing_usage_net_usd{account_type="enterprise", account="acme", product="actions", sku="actions_linux", job="github-billing-exporter", instance="b"}'
        values: '3000+0x600'
      - series: 'github_billing_reconciliation_difference_usd{account_type="organization", account="widgets"}'
        values: '-25+0x600'
      - series: 'github_billing_usage_net_usd{account_type="organization", account="widgets", product="actions", sku="actions_linux"}'
        values: '1000+0x600'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 359m
        exp_samples: []

  - name: a gap that is a passing lag is quiet, even when it comes back
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_reconciliation_difference_usd{account_type="enterprise", account="acme"}'
        values: '200+0x239 0+0x14 200+0x239 0+0x100'
      - series: 'github_billing_usage_net_usd{account_type="enterprise", account="acme", product="actions", sku="actions_linux"}'
        values: '1000+0x600'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 239m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 7h
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 9h
        exp_samples: []

  - name: a gap that is small in dollars or in proportion is quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_reconciliation_difference_usd{account_type="enterprise", account="acme"}'
        values: '4+0x600'
      - series: 'github_billing_usage_net_usd{account_type="enterprise", account="acme", product="actions", sku="actions_linux"}'
        values: '10+0x600'
      - series: 'github_billing_reconciliation_difference_usd{account_type="organization", account="widgets"}'
        values: '50+0x600'
      - series: 'github_billing_usage_net_usd{account_type="organization", account="widgets", product="actions", sku="actions_linux"}'
        values: '10000+0x600'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 7h
        exp_samples: []

  - name: a token warns once, from a week before it expires
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_token_expiry_timestamp_seconds{account_type="enterprise", account="acme", job="github-billing-exporter", instance="a"}'
        values: '518400+0x120'
      - series: 'github_billing_token_expiry_timestamp_seconds{account_type="enterprise", account="acme", job="github-billing-exporter", instance="b"}'
        values: '518400+0x120'
      - series: 'github_billing_token_expiry_timestamp_seconds{account_type="organization", account="widgets"}'
        values: '691200+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 29m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBillingTokenExpiring", alertstate="firing", severity="warning", account_type="enterprise", account="acme"}'
            value: 1

  - name: replacing the token resolves the warning
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_token_expiry_timestamp_seconds{account_type="enterprise", account="acme"}'
        values: '86400+0x39 7776000+0x20'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 39m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBillingTokenExpiring", alertstate="firing", severity="warning", account_type="enterprise", account="acme"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 40m
        exp_samples: []
