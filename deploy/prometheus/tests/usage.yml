# GitHubSpendSpike, GitHubLicensesNearLimit and GitHubUserBudgetsExhausted. A
# period that starts before time 0 puts a test later in its month. .ci/rules
# generates the case with a thousand user budgets. A check on ALERTS lists
# everything that fires, so any other alert fails it. Time 0 is Thursday 1
# January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 1m

tests:
  - name: a spike that arrives two days late warns
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme"}'
        values: '-777600+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="01"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="02"}'
        values: '110+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="03"}'
        values: '5+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="04"}'
        values: '5+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="05"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="06"}'
        values: '120+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="07"}'
        values: '90+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="08"}'
        values: '400+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="09"}'
        values: '30+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 29m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubSpendSpike", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product="actions"}'
            value: 1
    alert_rule_test:
      - alertname: GitHubSpendSpike
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product: actions}
            exp_annotations:
              summary: 'acme: actions usage jumped to $400.00 in a day'
              description: >-
                acme used $400.00 of actions on day 08 of this month, against $110.00 on a usual busy day.
                Both are before discounts and included use.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubspendspike

  - name: a spike three days ago is over
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme"}'
        values: '-864000+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="06"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="07"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="08"}'
        values: '400+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="09"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="10"}'
        values: '100+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: an earlier spike does not hide the next
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme"}'
        values: '-1641600+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="05"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="06"}'
        values: '900+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="07"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="20"}'
        values: '400+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubSpendSpike", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product="actions"}'
            value: 1

  - name: Monday after a weekend is not a spike
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme"}'
        values: '-604800+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="01"}'
        values: '0+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="02"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="03"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="04"}'
        values: '0+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="05"}'
        values: '0+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="06"}'
        values: '0+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="07"}'
        values: '110+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="08"}'
        values: '20+0x120'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="organization", account="widgets"}'
        values: '-345600+0x120'
      - series: 'github_billing_previous_month_gross_usd{account_type="organization", account="widgets", product="actions", sku="actions_linux"}'
        values: '2100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="organization", account="widgets", product="actions", day="01"}'
        values: '2+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="organization", account="widgets", product="actions", day="02"}'
        values: '2+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="organization", account="widgets", product="actions", day="03"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="organization", account="widgets", product="actions", day="04"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="organization", account="widgets", product="actions", day="05"}'
        values: '40+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: the first week without a last month has nothing to compare with
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme"}'
        values: '-345600+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="01"}'
        values: '2+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="02"}'
        values: '2+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="03"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="04"}'
        values: '100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="05"}'
        values: '40+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: a spike must be large in dollars and in proportion
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme"}'
        values: '-777600+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="05"}'
        values: '2+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="06"}'
        values: '2+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="09"}'
        values: '40+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="copilot", day="05"}'
        values: '1000+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="copilot", day="06"}'
        values: '1000+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="copilot", day="09"}'
        values: '1900+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: on the first of the month last month is the measure, and a new product has none
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme"}'
        values: '0+0x120'
      - series: 'github_billing_previous_month_gross_usd{account_type="enterprise", account="acme", product="actions", sku="actions_linux"}'
        values: '2100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="01"}'
        values: '400+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="codespaces", day="01"}'
        values: '60+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubSpendSpike", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubSpendSpike", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product="codespaces"}'
            value: 1

  - name: two replicas and a nested organization make one warning
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}'
        values: '1+0x120'
      - series: 'github_billing_account_info{account_type="enterprise", account="acme", within=""}'
        values: '1+0x120'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme", job="github-billing-exporter", instance="a"}'
        values: '-86400+0x120'
      - series: 'github_billing_previous_month_gross_usd{account_type="enterprise", account="acme", product="actions", sku="actions_linux", job="github-billing-exporter", instance="a"}'
        values: '2100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="01", job="github-billing-exporter", instance="a"}'
        values: '300+0x120'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme", job="github-billing-exporter", instance="b"}'
        values: '-86400+0x120'
      - series: 'github_billing_previous_month_gross_usd{account_type="enterprise", account="acme", product="actions", sku="actions_linux", job="github-billing-exporter", instance="b"}'
        values: '2100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="01", job="github-billing-exporter", instance="b"}'
        values: '300+0x120'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="organization", account="widgets"}'
        values: '-86400+0x120'
      - series: 'github_billing_previous_month_gross_usd{account_type="organization", account="widgets", product="actions", sku="actions_linux"}'
        values: '2100+0x120'
      - series: 'github_billing_daily_gross_usd{account_type="organization", account="widgets", product="actions", day="01"}'
        values: '300+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubSpendSpike", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product="actions"}'
            value: 1

  - name: rollover ends a spike and starts none
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_period_start_timestamp_seconds{account_type="enterprise", account="acme"}'
        values: '-2674800+0x59 stale _ 3600+0x60'
      - series: 'github_billing_previous_month_gross_usd{account_type="enterprise", account="acme", product="actions", sku="actions_linux"}'
        values: '2100+0x59 stale _ 2600+0x60'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="01"}'
        values: '100+0x59 stale _ 3+0x60'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="02"}'
        values: '100+0x59 stale'
      - series: 'github_billing_daily_gross_usd{account_type="enterprise", account="acme", product="actions", day="31"}'
        values: '500+0x59 stale'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 59m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubSpendSpike", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product="actions"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 62m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 95m
        exp_samples: []

  - name: licences exactly at their limit warn once and never page
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_used_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '19+0x120'
      - series: 'github_billing_budget_limit_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '20+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '0.95+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '1+0x120'
      - series: 'github_billing_budget_used_licenses{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business", job="github-billing-exporter", instance="a"}'
        values: '50+0x120'
      - series: 'github_billing_budget_limit_licenses{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business", job="github-billing-exporter", instance="a"}'
        values: '50+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business", job="github-billing-exporter", instance="a"}'
        values: '1.0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business", job="github-billing-exporter", instance="a"}'
        values: '1+0x120'
      - series: 'github_billing_budget_used_licenses{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business", job="github-billing-exporter", instance="b"}'
        values: '50+0x120'
      - series: 'github_billing_budget_limit_licenses{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business", job="github-billing-exporter", instance="b"}'
        values: '50+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business", job="github-billing-exporter", instance="b"}'
        values: '1.0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="l2", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="copilot_for_business", job="github-billing-exporter", instance="b"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 29m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubLicensesNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product="copilot_for_business"}'
            value: 1
    alert_rule_test:
      - alertname: GitHubLicensesNearLimit
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product: copilot_for_business}
            exp_annotations:
              summary: 'acme: 100% of copilot_for_business licences are in use'
              description: >-
                acme uses 50 of the 50 copilot_for_business licences in the budget of R&D "core" \ é
                (cost_center scope, id l2). At the limit, GitHub may refuse to assign more.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githublicensesnearlimit

  - name: purchased seats and committers warn by product
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_licenses_consumed{account_type="enterprise", account="acme"}'
        values: '90+0x120'
      - series: 'github_billing_licenses_purchased{account_type="enterprise", account="acme"}'
        values: '100+0x120'
      - series: 'github_billing_advanced_security_active_committers{account_type="enterprise", account="acme", product="code_security"}'
        values: '42+0x120'
      - series: 'github_billing_advanced_security_purchased_committers{account_type="enterprise", account="acme", product="code_security"}'
        values: '40+0x120'
    alert_rule_test:
      - alertname: GitHubLicensesNearLimit
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product: ghec}
            exp_annotations:
              summary: 'acme: 90% of ghec licences are in use'
              description: >-
                acme uses 90 of the 100 ghec licences it has purchased. At the limit, GitHub may refuse to
                assign more.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githublicensesnearlimit
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product: code_security}
            exp_annotations:
              summary: 'acme: 105% of code_security licences are in use'
              description: >-
                acme uses 42 of the 40 code_security licences it has purchased. At the limit, GitHub may
                refuse to assign more.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githublicensesnearlimit

  - name: licences with room or without a limit are quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_used_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '89+0x120'
      - series: 'github_billing_budget_limit_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '100+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '0.89+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '1+0x120'
      - series: 'github_billing_licenses_consumed{account_type="enterprise", account="acme"}'
        values: '90+0x120'
      - series: 'github_billing_licenses_purchased{account_type="enterprise", account="acme"}'
        values: '0+0x120'
      - series: 'github_billing_advanced_security_active_committers{account_type="enterprise", account="acme", product="code_security"}'
        values: '42+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: a licence budget listed by two accounts warns once
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}'
        values: '1+0x120'
      - series: 'github_billing_account_info{account_type="enterprise", account="acme", within=""}'
        values: '1+0x120'
      - series: 'github_billing_budget_used_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '20+0x120'
      - series: 'github_billing_budget_limit_licenses{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '20+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '1.0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '1+0x120'
      - series: 'github_billing_budget_used_licenses{account_type="organization", account="widgets", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '20+0x120'
      - series: 'github_billing_budget_limit_licenses{account_type="organization", account="widgets", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '20+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="organization", account="widgets", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '1.0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="organization", account="widgets", budget_id="l1", scope="organization", entity="widgets", product_sku="copilot_for_business"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubLicensesNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product="copilot_for_business"}'
            value: 1

  - name: exhausted users are counted once across replicas and accounts
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}'
        values: '1+0x120'
      - series: 'github_billing_account_info{account_type="enterprise", account="acme", within=""}'
        values: '1+0x120'
      - series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted", job="github-billing-exporter", instance="a"}'
        values: '3+0x120'
      - series: 'github_billing_budget_users{account_type="enterprise", account="acme", budget_id="m1", scope="multi_user_customer", entity="acme", product_sku="ai_credits", state="exhausted", job="github-billing-exporter", instance="a"}'
        values: '4+0x120'
      - series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted", job="github-billing-exporter", instance="b"}'
        values: '3+0x120'
      - series: 'github_billing_budget_users{account_type="enterprise", account="acme", budget_id="m1", scope="multi_user_customer", entity="acme", product_sku="ai_credits", state="exhausted", job="github-billing-exporter", instance="b"}'
        values: '4+0x120'
      - series: 'github_billing_budget_users{account_type="organization", account="widgets", budget_id="m1", scope="multi_user_customer", entity="acme", product_sku="ai_credits", state="exhausted"}'
        values: '4+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 29m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubUserBudgetsExhausted", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product_sku="ai_credits"}'
            value: 1
    alert_rule_test:
      - alertname: GitHubUserBudgetsExhausted
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, product_sku: ai_credits}
            exp_annotations:
              summary: 'acme: users have run out of ai_credits budget'
              description: >-
                7 per-user ai_credits budgets are used up in acme. GitHub blocks each such user until the
                month ends or the budget is raised.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubuserbudgetsexhausted

  - name: one exhausted user is enough
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 30m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubUserBudgetsExhausted", alertstate="firing", severity="warning", account_type="enterprise", account="acme", product_sku="ai_credits"}'
            value: 1

  - name: users who are only near their limit are quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted"}'
        values: '0+0x120'
      - series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="near"}'
        values: '30+0x120'
      - series: 'github_billing_budget_users{account_type="enterprise", account="acme", budget_id="m1", scope="multi_user_customer", entity="acme", product_sku="ai_credits", state="exhausted"}'
        values: '0+0x120'
      - series: 'github_billing_budget_users{account_type="enterprise", account="acme", budget_id="m1", scope="multi_user_customer", entity="acme", product_sku="ai_credits", state="near"}'
        values: '9+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []
