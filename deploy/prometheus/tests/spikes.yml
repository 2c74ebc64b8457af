# GitHubSpendSpike and GitHubRepositorySpike. A check on *firing counts everything that fires, so any other alert
# fails it. Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 1h
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: a runaway job warns for its product and its repository, with its team
    interval: 1h
    input_series:
      - &up {series: 'up{job="github-billing-exporter"}', values: 1x400}
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 1500x40}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 300x200}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux", team="core"}', values: 1250x40}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux", team="core"}', values: 100x200}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="web", product="actions", sku="actions_macos"}', values: 40x40}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="web", product="actions", sku="actions_macos"}', values: 0x200}
    promql_expr_test:
      - expr: &firing 'count by (alertname, severity) (ALERTS{alertstate="firing"})'
        eval_time: 0h
        exp_samples: []
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="GitHubSpendSpike", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubRepositorySpike", severity="warning"}', value: 1}

  - name: a product can rise without any one repository
    interval: 1h
    input_series:
      - *up
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 601x40}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 300x200}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="GitHubSpendSpike", severity="warning"}', value: 1}

  - name: usage without a repository warns too
    interval: 1h
    input_series:
      - *up
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", cost_center="R&D", product="copilot", sku="copilot_ai_credit"}', values: 90x40}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", cost_center="R&D", product="copilot", sku="copilot_ai_credit"}', values: 0x200}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="GitHubRepositorySpike", severity="warning"}', value: 1}

  - name: a spike must be large in dollars and in proportion
    interval: 1h
    input_series:
      - *up
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 600x40}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 300x200}
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="packages"}', values: 55x40}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="packages"}', values: 5x200}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: 200x40}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: 100x200}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="web", product="actions", sku="actions_linux"}', values: 50x40}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="web", product="actions", sku="actions_linux"}', values: 0x200}
    promql_expr_test:
      - {expr: *firing, eval_time: 2h, exp_samples: []}

  - name: a spike lasts over a weekend, and ends two days after its figures
    interval: 1h
    input_series:
      - *up
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 700x2 60x30 700x2 60x100}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 300x200}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: 500x2 stale _x30 500x2 stale}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: 100x2 stale _x30 100x2 stale}
    promql_expr_test:
      - expr: *firing
        eval_time: 33h
        exp_samples:
          - {labels: '{alertname="GitHubSpendSpike", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubRepositorySpike", severity="warning"}', value: 1}
      - expr: *firing
        eval_time: 83h
        exp_samples:
          - {labels: '{alertname="GitHubSpendSpike", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubRepositorySpike", severity="warning"}', value: 1}
      - {expr: *firing, eval_time: 85h, exp_samples: []}

  - name: a spike goes on while half of its rise is left
    interval: 1h
    input_series:
      - *up
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 700 460x80}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 300x200}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: 500 160x80}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: 100x200}
    promql_expr_test:
      - expr: *firing
        eval_time: 72h
        exp_samples:
          - {labels: '{alertname="GitHubSpendSpike", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubRepositorySpike", severity="warning"}', value: 1}

  - name: two replicas and a nested organization make one warning
    interval: 1h
    input_series:
      - *up
      - {series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}', values: 1x40}
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="actions", instance="a"}', values: 700x40}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="actions", instance="a"}', values: 300x200}
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="actions", instance="b"}', values: 700x40}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="actions", instance="b"}', values: 300x200}
      - {series: 'github_billing_product_peak_gross_usd{account_type="organization", account="widgets", product="actions"}', values: 700x40}
      - {series: 'github_billing_product_usual_gross_usd{account_type="organization", account="widgets", product="actions"}', values: 300x200}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux", instance="a"}', values: 500x40}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux", instance="a"}', values: 100x200}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux", instance="b"}', values: 500x40}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux", instance="b"}', values: 100x200}
      - {series: 'github_billing_spike_gross_usd{account_type="organization", account="widgets", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: 500x40}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="organization", account="widgets", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: 100x200}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="GitHubSpendSpike", severity="warning"}', value: 1}
          - {labels: '{alertname="GitHubRepositorySpike", severity="warning"}', value: 1}

  - name: teams that are unknown after a restart make no second warning
    interval: 1h
    input_series:
      - *up
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux", team="core"}', values: 500 500 stale _ 500x9}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux", team="core"}', values: 100x200}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: _ _ 500 500 stale}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", product="actions", sku="actions_linux"}', values: 100x200}
    promql_expr_test:
      - expr: *firing
        eval_time: 5h
        exp_samples:
          - {labels: '{alertname="GitHubRepositorySpike", severity="warning"}', value: 1}
      - expr: 'count by (team) (ALERTS)'
        eval_time: 3h
        exp_samples: [{labels: '{team="core"}', value: 1}]
