# GitHubBudgetForecastToExceed and GitHubAllowanceRunningOut. A check on ALERTS
# lists everything that fires, so any other alert fails it. Time 0 is Thursday 1
# January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 1m

tests:
  - name: a budget that will run out warns after half an hour
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '400+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.4+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1728000+0x120'
      - series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1500+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 29m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
    alert_rule_test:
      - alertname: GitHubBudgetForecastToExceed
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets runs out in 20.0 days'
              description: >-
                The actions budget of widgets (organization scope, id b1) has spent $400.00 of $1000.00.
                It runs out around Wed 21 Jan 00:00 UTC. The forecast for the month is $1500.00. It has a
                hard stop: usage will stop at the limit.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetforecasttoexceed

  - name: a budget that will last is quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '400+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.4+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '900+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: a forecast from a single poll is quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '400+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.4+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '86400+0x14 stale'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 24m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 35m
        exp_samples: []

  - name: a barely used budget warns only when the day is near
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '10+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.01+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1728000+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '864000+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
            value: 1

  - name: only a hard stop under two days away pages
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '600+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.6+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '86400+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '600+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0.6+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '86400+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b3", scope="organization", entity="widgets", product_sku="git_lfs"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b3", scope="organization", entity="widgets", product_sku="git_lfs"}'
        values: '600+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b3", scope="organization", entity="widgets", product_sku="git_lfs"}'
        values: '0.6+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b3", scope="organization", entity="widgets", product_sku="git_lfs"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b3", scope="organization", entity="widgets", product_sku="git_lfs"}'
        values: '259200+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b3", scope="organization", entity="widgets", product_sku="git_lfs"}'
            value: 1

  - name: a forecast time that slips into the past between polls keeps paging
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '700+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.7+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '3300+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1

  - name: an exceeded budget is no longer a forecast
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetExceeded", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1

  - name: a $0 hard stop pages as it nears, and not for the rest of the month
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '86400+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '-259200+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1

  - name: a restart of both replicas does not restart the wait
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="a"}'
        values: '1000+0x19 stale _x4 1000+0x30'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="a"}'
        values: '432000+0x19 stale _x4 432000+0x30'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="b"}'
        values: '1000+0x19 stale _x4 1000+0x30'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="b"}'
        values: '518400+0x19 stale _x4 518400+0x30'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetForecastToExceed", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1

  - name: an allowance that will run out warns once for two replicas
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes", job="github-billing-exporter", instance="a"}'
        values: '0.45+0x120'
      - series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="actions_minutes", job="github-billing-exporter", instance="a"}'
        values: '1728000+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes", job="github-billing-exporter", instance="a"}'
        values: '0+0x120'
      - series: 'github_billing_allowance_included{account_type="enterprise", account="acme", allowance="actions_minutes", job="github-billing-exporter", instance="a"}'
        values: '50000+0x120'
      - series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes", job="github-billing-exporter", instance="b"}'
        values: '0.44+0x120'
      - series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="actions_minutes", job="github-billing-exporter", instance="b"}'
        values: '1728000+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes", job="github-billing-exporter", instance="b"}'
        values: '0+0x120'
      - series: 'github_billing_allowance_included{account_type="enterprise", account="acme", allowance="actions_minutes", job="github-billing-exporter", instance="b"}'
        values: '50000+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 29m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubAllowanceRunningOut", alertstate="firing", severity="warning", account_type="enterprise", account="acme", allowance="actions_minutes"}'
            value: 1
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, allowance: actions_minutes}
            exp_annotations:
              summary: 'acme: the included actions_minutes allowance is running out'
              description: >-
                acme has used 45% of its actions_minutes allowance (50000 minutes). It runs out around Wed
                21 Jan 00:00 UTC. Use beyond it is billed.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githuballowancerunningout

  - name: a $0 hard stop pages, even if the size of the allowance is unknown
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '432000+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubAllowanceRunningOut", alertstate="firing", severity="critical", account_type="enterprise", account="acme", allowance="actions_minutes"}'
            value: 1
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, allowance: actions_minutes}
            exp_annotations:
              summary: 'acme: the included actions_minutes allowance is running out'
              description: >-
                acme has used an unknown share of its actions_minutes allowance. It runs out around Tue 6
                Jan 00:00 UTC. A $0 budget with a hard stop follows: usage will stop when it is gone.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githuballowancerunningout

  - name: an allowance that went days ago alerts only if usage is blocked
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_forecast_gross_usd{account_type="enterprise", account="acme", product="actions"}'
        values: '100+0x120'
      - series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '1+0x120'
      - series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '-259200+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '0+0x120'
      - series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="ai_credits"}'
        values: '1+0x120'
      - series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="ai_credits"}'
        values: '-259200+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="ai_credits"}'
        values: '1+0x120'
      - series: 'github_billing_allowance_included{account_type="enterprise", account="acme", allowance="ai_credits"}'
        values: '1900000+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubAllowanceRunningOut", alertstate="firing", severity="critical", account_type="enterprise", account="acme", allowance="ai_credits"}'
            value: 1
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, allowance: ai_credits}
            exp_annotations:
              summary: 'acme: the included ai_credits allowance is used up'
              description: >-
                acme has used 100% of its ai_credits allowance (1900000 credits). It ran out around Mon 29
                Dec 00:00 UTC. A $0 budget with a hard stop follows: usage is now blocked.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githuballowancerunningout

  - name: allowances that will last, are barely used or are unmeasured are quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_forecast_gross_usd{account_type="enterprise", account="acme", product="actions"}'
        values: '100+0x120'
      - series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '0.95+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '1+0x120'
      - series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="ai_credits"}'
        values: '0.02+0x120'
      - series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="ai_credits"}'
        values: '2160000+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="ai_credits"}'
        values: '1+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="lfs_storage"}'
        values: '1+0x120'
      - series: 'github_billing_allowance_included{account_type="enterprise", account="acme", allowance="lfs_storage"}'
        values: '250+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: without a forecast the level decides
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '0.9+0x120'
      - series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="ai_credits"}'
        values: '0.89+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubAllowanceRunningOut", alertstate="firing", severity="warning", account_type="enterprise", account="acme", allowance="actions_minutes"}'
            value: 1

  - name: an organization inside an enterprise alerts only for its own hard stop
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}'
        values: '1+0x120'
      - series: 'github_billing_account_info{account_type="enterprise", account="acme", within=""}'
        values: '1+0x120'
      - series: 'github_billing_allowance_used_ratio{account_type="organization", account="widgets", allowance="actions_minutes"}'
        values: '0.5+0x120'
      - series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="organization", account="widgets", allowance="actions_minutes"}'
        values: '432000+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="organization", account="widgets", allowance="actions_minutes"}'
        values: '0+0x120'
      - series: 'github_billing_allowance_used_ratio{account_type="organization", account="widgets", allowance="ai_credits"}'
        values: '0.5+0x120'
      - series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="organization", account="widgets", allowance="ai_credits"}'
        values: '432000+0x120'
      - series: 'github_billing_allowance_hard_stop{account_type="organization", account="widgets", allowance="ai_credits"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubAllowanceRunningOut", alertstate="firing", severity="critical", account_type="organization", account="widgets", allowance="ai_credits"}'
            value: 1

  - name: rollover ends an allowance alert
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_forecast_gross_usd{account_type="enterprise", account="acme", product="actions"}'
        values: '100+0x120'
      - series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '1+0x59 stale _ 0+0x60'
      - series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '0+0x59 stale'
      - series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 59m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubAllowanceRunningOut", alertstate="firing", severity="critical", account_type="enterprise", account="acme", allowance="actions_minutes"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 71m
        exp_samples: []
