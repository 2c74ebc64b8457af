# GitHubBudgetNearLimit and GitHubBudgetExceeded. A check on ALERTS lists
# everything that fires, so any other alert fails it. Time 0 is Thursday 1
# January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 1m

tests:
  - name: each level fires at its threshold, at once
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '749 750 899 900 999 1000'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.749 0.75 0.899 0.9 0.999 1'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 0m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 2m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 3m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 4m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 5m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetExceeded", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
    alert_rule_test:
      - alertname: GitHubBudgetNearLimit
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is 75% used'
              description: >-
                The actions budget of widgets (organization scope, id b1) has spent $750.00 of $1000.00.
                There is no forecast of when it runs out. It has no hard stop: usage continues past the
                limit and is billed.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetnearlimit
      - alertname: GitHubBudgetExceeded
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up, and spending continues'
              description: >-
                The actions budget of widgets (organization scope, id b1) has spent $1000.00 of $1000.00.
                It has no hard stop: usage continues past the limit and is billed.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetexceeded

  - name: the text says when a hard stop comes, and when it has come
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '800 1012.5'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.8 1.0125'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '349200 0'
      - series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1500+0x120'
    alert_rule_test:
      - alertname: GitHubBudgetNearLimit
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is 80% used'
              description: >-
                The actions budget of widgets (organization scope, id b1) has spent $800.00 of $1000.00.
                It runs out around Mon 5 Jan 01:00 UTC. The forecast for the month is $1500.00. It has a
                hard stop: usage will stop at the limit.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetnearlimit
      - alertname: GitHubBudgetExceeded
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up, and usage is blocked'
              description: >-
                The actions budget of widgets (organization scope, id b1) has spent $1012.50 of $1000.00.
                It ran out around Thu 1 Jan 00:00 UTC. The forecast for the month is $1500.00. It has a
                hard stop: usage is now blocked.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetexceeded

  - name: quotes and backslashes in an entity do not break the text
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="actions"}'
        values: '100+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="actions"}'
        values: '80+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="actions"}'
        values: '0.8+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="actions"}'
        values: '0+0x120'
      - series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="cost_center", entity="R&D \"core\" \\ é", product_sku="actions"}'
        values: '95+0x120'
    alert_rule_test:
      - alertname: GitHubBudgetNearLimit
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: warning, account_type: enterprise, account: acme, budget_id: b1, scope: cost_center, entity: 'R&D "core" \ é', product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of R&D "core" \ é is 80% used'
              description: >-
                The actions budget of R&D "core" \ é (cost_center scope, id b1) has spent $80.00 of
                $100.00. It is expected to last the month. The forecast for the month is $95.00. It has no
                hard stop: usage continues past the limit and is billed.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetnearlimit

  - name: a custom budget is shared, and its id is a name
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="a\"b\\c", scope="custom", entity="a\"b\\c"}'
        values: '100+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="a\"b\\c", scope="custom", entity="a\"b\\c"}'
        values: '120+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="a\"b\\c", scope="custom", entity="a\"b\\c"}'
        values: '1.2+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="a\"b\\c", scope="custom", entity="a\"b\\c"}'
        values: '0+0x120'
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, budget_id: 'a"b\c', scope: custom, entity: 'a"b\c'}
            exp_annotations:
              summary: 'acme: the overall budget of a"b\c is used up, and spending continues'
              description: >-
                The overall budget of a"b\c (custom scope, id a"b\c) has spent $120.00 of $100.00. It has
                no hard stop: usage continues past the limit and is billed.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetexceeded

  - name: a $0 budget with nothing spent is quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: spend on a $0 budget pages only without a hard stop
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.001+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '12+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetExceeded", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {severity: critical, account_type: enterprise, account: acme, budget_id: b1, scope: organization, entity: widgets, product_sku: actions}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up, and spending continues'
              description: >-
                The actions budget of widgets (organization scope, id b1) has spent under $0.01 of $0.00.
                It has no hard stop: usage continues past the limit and is billed.
              runbook_url: https://github.com/github-billing-exporter/github-billing-exporter/blob/main/docs/runbooks.md#githubbudgetexceeded

  - name: unknown spend is quiet
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: per-user budgets fire no dollar alert
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="u1", scope="user", entity="octocat", product_sku="ai_credits"}'
        values: '10+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="u1", scope="user", entity="octocat", product_sku="ai_credits"}'
        values: '10+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="u1", scope="user", entity="octocat", product_sku="ai_credits"}'
        values: '1+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="u1", scope="user", entity="octocat", product_sku="ai_credits"}'
        values: '1+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="u2", scope="user", entity="hubot", product_sku="ai_credits"}'
        values: '0+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="u2", scope="user", entity="hubot", product_sku="ai_credits"}'
        values: '1+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="u2", scope="user", entity="hubot", product_sku="ai_credits"}'
        values: '0+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="m1", scope="multi_user_customer", entity="acme", product_sku="ai_credits"}'
        values: '10+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="m1", scope="multi_user_customer", entity="acme", product_sku="ai_credits"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="m1", scope="multi_user_customer", entity="acme", product_sku="ai_credits"}'
        values: '86400+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="m2", scope="multi_user_cost_center", entity="platform", product_sku="ai_credits"}'
        values: '10+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="m2", scope="multi_user_cost_center", entity="platform", product_sku="ai_credits"}'
        values: '1+0x120'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="m2", scope="multi_user_cost_center", entity="platform", product_sku="ai_credits"}'
        values: '86400+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1h
        exp_samples: []

  - name: two replicas make one page
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="a"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="a"}'
        values: '910+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="a"}'
        values: '0.91+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="a"}'
        values: '1+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="b"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="b"}'
        values: '920+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="b"}'
        values: '0.92+0x120'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="b"}'
        values: '1+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1

  - name: a restart does not resolve the page
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="a"}'
        values: '1000+0x4 stale _x4 1000+0x9'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="a"}'
        values: '950+0x4 stale _x4 950+0x9'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", job="github-billing-exporter", instance="a"}'
        values: '0.95+0x4 stale _x4 0.95+0x9'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 4m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 5m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 9m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 10m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1

  - name: raising the budget resolves at once, deleting it within ten minutes
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000 2000+0x30'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1 0.5+0x30'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '100 stale'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '80 stale'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
        values: '0.8 stale'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 0m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetExceeded", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 1m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b2", scope="organization", entity="widgets", product_sku="packages"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 11m
        exp_samples: []

  - name: at rollover last month's exhaustion does not become a forecast
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x59 stale _ 1000+0x60'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1000+0x59 stale _ 0+0x60'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x59 stale _ 0+0x60'
      - series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '1+0x59 stale _ 1+0x60'
      - series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0+0x59 stale'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 59m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetExceeded", alertstate="firing", severity="critical", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
      - expr: ALERTS{alertstate="firing"}
        eval_time: 62m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 69m
        exp_samples: []
      - expr: ALERTS{alertstate="firing"}
        eval_time: 95m
        exp_samples: []

  - name: a budget listed by an enterprise and by its organization fires once
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}'
        values: '1+0x120'
      - series: 'github_billing_account_info{account_type="enterprise", account="acme", within=""}'
        values: '1+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '100+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '80+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.8+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="organization", account="widgets", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '100+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="organization", account="widgets", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '80+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="organization", account="widgets", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.8+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 0m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1

  - name: an organization's own budgets fire, as does one its enterprise cannot measure
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}'
        values: '1+0x120'
      - series: 'github_billing_account_info{account_type="enterprise", account="acme", within=""}'
        values: '1+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="organization", account="widgets", budget_id="own", scope="organization", entity="widgets", product_sku="actions"}'
        values: '100+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="organization", account="widgets", budget_id="own", scope="organization", entity="widgets", product_sku="actions"}'
        values: '80+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="organization", account="widgets", budget_id="own", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.8+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '100+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="organization", account="widgets", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '100+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="organization", account="widgets", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '80+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="organization", account="widgets", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
        values: '0.8+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 0m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="organization", account="widgets", budget_id="own", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="organization", account="widgets", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}'
            value: 1

  - name: custom budgets of one name in two accounts both fire
    interval: 1m
    input_series:
      - series: 'up{job="github-billing-exporter"}'
        values: '1+0x600'
      - series: 'github_billing_account_info{account_type="organization", account="widgets", within="acme"}'
        values: '1+0x120'
      - series: 'github_billing_account_info{account_type="enterprise", account="acme", within=""}'
        values: '1+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="ci", scope="custom", entity="ci", product_sku="actions"}'
        values: '100+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="ci", scope="custom", entity="ci", product_sku="actions"}'
        values: '80+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="ci", scope="custom", entity="ci", product_sku="actions"}'
        values: '0.8+0x120'
      - series: 'github_billing_budget_limit_usd{account_type="organization", account="widgets", budget_id="ci", scope="custom", entity="ci", product_sku="actions"}'
        values: '100+0x120'
      - series: 'github_billing_budget_spent_usd{account_type="organization", account="widgets", budget_id="ci", scope="custom", entity="ci", product_sku="actions"}'
        values: '80+0x120'
      - series: 'github_billing_budget_used_ratio{account_type="organization", account="widgets", budget_id="ci", scope="custom", entity="ci", product_sku="actions"}'
        values: '0.8+0x120'
    promql_expr_test:
      - expr: ALERTS{alertstate="firing"}
        eval_time: 0m
        exp_samples:
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="enterprise", account="acme", budget_id="ci", scope="custom", entity="ci", product_sku="actions"}'
            value: 1
          - labels: 'ALERTS{alertname="GitHubBudgetNearLimit", alertstate="firing", severity="warning", account_type="organization", account="widgets", budget_id="ci", scope="custom", entity="ci", product_sku="actions"}'
            value: 1
