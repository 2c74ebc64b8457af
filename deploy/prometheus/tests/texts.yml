# What each alert says. A test of the exporter checks that no text here has over 500 characters.
# Time 0 is Thursday 1 January 1970.
rule_files: [../alerts.yml]
evaluation_interval: 30m
group_eval_order: [github-billing-limit-thresholds, github-billing-other-thresholds, github-billing-figures, github-billing-limits, github-billing-usage-and-health]

tests:
  - name: a budget that is running out says how much, by when and who is spending
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 5000x1}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 4000x1}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0.8x1}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x1}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x1}
      - {series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 5200x1}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 90000x1}
      - {series: 'github_billing_budget_usual_day_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 100x1}
      - {series: 'github_billing_budget_figure_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 3400 4000}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", organization="widgets", repository="api", sku="actions_linux"}', values: 310.5x1}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", organization="widgets", repository="web", sku="actions_macos"}', values: 1200x1}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", organization="widgets", sku="actions_storage"}', values: 4x1}
    alert_rule_test:
      - alertname: GitHubBudgetNearLimit
        eval_time: 0m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: warning}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is 80% used'
              description: >-
                It has spent $4000.00 of $5000.00, and is heading for $5200. It runs out around Fri 2 Jan. It has a hard
                stop. Top spenders of a week: widgets/web actions_macos ($1200), widgets/api actions_linux ($310). Cut
                that use, or raise the budget.
      - alertname: GitHubBudgetForecastToExceed
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is near its hard stop, which will block paid use'
              description: >-
                It has spent $4000.00 of $5000.00, and is heading for $5200. It runs out around Fri 2 Jan. It has a hard
                stop. Top spenders of a week: widgets/web actions_macos ($1200), widgets/api actions_linux ($310). Cut
                that use, or raise the budget.
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: warning}
            exp_annotations:
              summary: 'acme: the actions budget of widgets may run out this month'
              description: >-
                It has spent $4000.00 of $5000.00, and is heading for $5200. It runs out around Fri 2 Jan. It has a hard
                stop. Top spenders of a week: widgets/web actions_macos ($1200), widgets/api actions_linux ($310). Cut
                that use, or raise the budget.

  - name: a leap says its size
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 50000x2}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 4000x2}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x2}
      - {series: 'github_billing_budget_usual_day_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 100x2}
      - {series: 'github_billing_budget_figure_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 3400 4000 4000}
    alert_rule_test:
      - alertname: GitHubBudgetBurningFast
        eval_time: 1h
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: warning}
            exp_annotations:
              summary: 'acme: the actions budget of widgets took $600 in six hours, more than a usual whole day'
              description: >-
                It has spent $4000.00 of $50000.00. It has no hard stop. Cut that use, or raise the budget.

  - name: a stop is called blocked only if the exporter says so
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 5000x2}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 5001.5x2}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x2}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x2}
      - {series: 'github_billing_budget_forecast_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 5200x2}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0x2}
      - {series: 'github_billing_budget_blocked{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0 1 0}
      - {series: 'github_billing_budget_spent_after_stop_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 0 0 12}
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up'
              description: >-
                It has spent $5001.50 of $5000.00. It ran out around Thu 1 Jan. It has a hard stop. Cut that use, or
                raise the budget.
      - alertname: GitHubBudgetExceeded
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up, and paid use is blocked'
              description: >-
                It has spent $5001.50 of $5000.00. It ran out around Thu 1 Jan. It has a hard stop. Cut that use, or
                raise the budget.
      - alertname: GitHubBudgetExceeded
        eval_time: 1h
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is used up, and its stop was set later or does not hold'
              description: >-
                It has spent $5001.50 of $5000.00. It ran out around Thu 1 Jan. It has a hard stop. Cut that use, or
                raise the budget.

  - name: a stop that does not hold
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 280x120}
      - {series: 'github_billing_budget_spent_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1500x120}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x120}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 1x120}
      - {series: 'github_billing_budget_state{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 3x120}
      - {series: 'github_billing_budget_spent_after_stop_usd{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions"}', values: 10+10x120}
      - {series: 'github_billing_budget_info{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", source="usage"}', values: 1x99}
    alert_rule_test:
      - alertname: GitHubHardStopNotHolding
        eval_time: 49h
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: warning}
            exp_annotations:
              summary: 'acme: the actions budget of widgets is new or its stop is not holding, with $990.00 spent past it'
              description: >-
                It has spent $1500.00 of $280.00. It has a hard stop. Cut that use, or raise the budget.
      - alertname: GitHubHardStopNotHolding
        eval_time: 51h
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: critical}
            exp_annotations:
              summary: 'acme: the actions budget of widgets has a stop that is not holding, with $1030.00 spent past it'
              description: >-
                It has spent $1500.00 of $280.00. It has a hard stop. Cut that use, or raise the budget.

  - name: a stop that is unwatched
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_budget_unwatched{account_type="enterprise", account="acme", budget_id="b1", scope="organization", entity="widgets", product_sku="actions", reason="no_plan"}', values: 1x9}
    alert_rule_test:
      - alertname: GitHubBudgetUnwatched
        eval_time: 3h
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, budget_id: b1, entity: widgets, product_sku: actions, scope: organization, severity: warning}
            exp_annotations:
              summary: 'acme: the actions budget of widgets could stop use without warning'
              description: >-
                For hours the exporter has not been able to tell how near its hard stop is. The budget's status page and
                the command "github-billing-exporter check" say why, and which setting or permission mends it.

  - name: long names are cut short, and stay text
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", budget_id="R&D \"50%\" \\ é", scope="custom", entity="eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee", product_sku="pppppppppppppppppppppppppppppp"}', values: 0x1}
      - {series: 'github_billing_budget_hard_stop{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", budget_id="R&D \"50%\" \\ é", scope="custom", entity="eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee", product_sku="pppppppppppppppppppppppppppppp"}', values: 0x1}
      - {series: 'github_billing_budget_reached{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", budget_id="R&D \"50%\" \\ é", scope="custom", entity="eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee", product_sku="pppppppppppppppppppppppppppppp"}', values: 1x1}
      - {series: 'github_billing_budget_spent_after_stop_usd{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", budget_id="R&D \"50%\" \\ é", scope="custom", entity="eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee", product_sku="pppppppppppppppppppppppppppppp"}', values: 5x1}
      - {series: 'github_billing_budget_exhaustion_timestamp_seconds{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", budget_id="R&D \"50%\" \\ é", scope="custom", entity="eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee", product_sku="pppppppppppppppppppppppppppppp"}', values: 1814400x1}
      - {series: 'github_billing_budget_allowance_left{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", budget_id="R&D \"50%\" \\ é", scope="custom", entity="eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee", product_sku="pppppppppppppppppppppppppppppp", allowance="custom_image_storage"}', values: 12345.6x1}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", budget_id="R&D \"50%\" \\ é", scope="custom", entity="eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee", product_sku="pppppppppppppppppppppppppppppp", organization="ooooooooooooooooooooooooooooooooooooooo", repository="rrrrrrrrrrrrrrrrrrrr", sku="actions_linux"}', values: 1234567x1}
      - {series: 'github_billing_budget_top_spender_usd{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", budget_id="R&D \"50%\" \\ é", scope="custom", entity="eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee", product_sku="pppppppppppppppppppppppppppppp", organization="qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq", repository="rrrrrrrrrrrrrrrrrrrr", sku="actions_linux"}', values: 1234566x1}
    alert_rule_test:
      - alertname: GitHubBudgetExceeded
        eval_time: 0m
        exp_alerts:
          - exp_labels: {account: aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa, account_type: enterprise, budget_id: 'R&D "50%" \ é', entity: eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee, product_sku: pppppppppppppppppppppppppppppp, scope: custom, severity: critical}
            exp_annotations:
              summary: 'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa: the ppppppppppppppppppppppppp budget of eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee is used up, and its stop was set later or does not hold'
              description: >-
                It allows only included use, of which 12345.6 GB of custom image storage are left. It ran out around Thu
                22 Jan. It has no hard stop. Top spenders of a week: ooooooooooooooooooooooooooooooooooooooo/rrrrrrrrrr
                ($1234567), qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq/rrrrrrrrrr ($1234566). Cut that use, or raise the
                budget.

  - name: included compute is told in dollars too, as its stop nears and when it has come
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_allowance_included{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 3000x2}
      - {series: 'github_billing_allowance_included_usd{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 18x2}
      - {series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 0.9 0.9 1}
      - {series: 'github_billing_allowance_state{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1 1 2}
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 1x2}
      - {series: 'github_billing_allowance_exhaustion_timestamp_seconds{account_type="enterprise", account="acme", allowance="actions_minutes"}', values: 90000 90000 3000}
      - {series: 'github_billing_allowance_top_consumer_ratio{account_type="enterprise", account="acme", allowance="actions_minutes", organization="widgets", repository="api"}', values: 0.2x2}
      - {series: 'github_billing_allowance_top_consumer_ratio{account_type="enterprise", account="acme", allowance="actions_minutes", organization="widgets", repository="web"}', values: 0.55x2}
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: critical}
            exp_annotations:
              summary: 'acme: a $0 hard stop is near, for lack of included actions minutes'
              description: >-
                It has used 90% of 3000 minutes, which are $18 of compute. The allowance runs out around Fri 2 Jan. A $0
                budget is set to block use beyond it. Top users this month: widgets/web (55%), widgets/api (20%). Cut
                that use, or see that a budget allows for it.
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: warning}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes may not last the month'
              description: >-
                It has used 90% of 3000 minutes, which are $18 of compute. The allowance runs out around Fri 2 Jan. A $0
                budget is set to block use beyond it. Top users this month: widgets/web (55%), widgets/api (20%). Cut
                that use, or see that a budget allows for it.
      - alertname: GitHubAllowanceRunningOut
        eval_time: 1h
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: critical, state: used_up}
            exp_annotations:
              summary: 'acme: a $0 hard stop applies, for lack of included actions minutes'
              description: >-
                It has used 100% of 3000 minutes, which are $18 of compute. The allowance ran out around Thu 1 Jan. A $0
                budget is set to block use beyond it. Top users this month: widgets/web (55%), widgets/api (20%). Cut
                that use, or see that a budget allows for it.
          - exp_labels: {account: acme, account_type: enterprise, allowance: actions_minutes, severity: warning}
            exp_annotations:
              summary: 'acme: the allowance of actions minutes is used up'
              description: >-
                It has used 100% of 3000 minutes, which are $18 of compute. The allowance ran out around Thu 1 Jan. A $0
                budget is set to block use beyond it. Top users this month: widgets/web (55%), widgets/api (20%). Cut
                that use, or see that a budget allows for it.

  - name: storage is told in gigabytes
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_allowance_included{account_type="enterprise", account="acme", allowance="shared_storage"}', values: 0.5x1}
      - {series: 'github_billing_allowance_used_ratio{account_type="enterprise", account="acme", allowance="shared_storage"}', values: 0.95x1}
      - {series: 'github_billing_allowance_hard_stop{account_type="enterprise", account="acme", allowance="shared_storage"}', values: 0x1}
    alert_rule_test:
      - alertname: GitHubAllowanceRunningOut
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, allowance: shared_storage, severity: warning}
            exp_annotations:
              summary: 'acme: the allowance of shared storage may not last the month'
              description: >-
                It has used 95% of 0.5 GB. GitHub bills use beyond it. Cut that use, or see that a budget allows for it.

  - name: caps, licences and people
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_cost_center_credit_cap_used_ratio{account_type="enterprise", account="acme", cost_center="R&D"}', values: 0.9x1}
      - {series: 'github_billing_licenses_consumed{account_type="enterprise", account="acme"}', values: 9000x1}
      - {series: 'github_billing_licenses_purchased{account_type="enterprise", account="acme"}', values: 10000x1}
      - {series: 'github_billing_user_budgets{account_type="enterprise", account="acme", product_sku="ai_credits", state="exhausted"}', values: 1x1}
      - {series: 'github_billing_budget_used_ratio{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="u1", scope="user", entity="user-1"}', values: 1x1}
      - {series: 'github_billing_budget_users{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer", state="exhausted"}', values: 3x1}
      - {series: 'github_billing_budget_limit_usd{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer"}', values: 20x1}
      - {series: 'github_billing_budget_user_spent_usd{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer", user="user-2"}', values: 20x1}
      - {series: 'github_billing_budget_user_spent_usd{account_type="enterprise", account="acme", product_sku="ai_credits", budget_id="m1", scope="multi_user_customer", user="user-3"}', values: 19x1}
    alert_rule_test:
      - alertname: GitHubCostCenterCapNearLimit
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, cost_center: R&D, severity: warning}
            exp_annotations:
              summary: 'acme: R&D has used 90% of its cap on AI credits'
              description: >-
                Past the cap, this cost center's use is billed until the month ends, or refused if a budget stops it.
                Ask its owners to slow down, or check that its budget allows for paid use.
      - alertname: GitHubLicensesNearLimit
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, product: ghec, severity: warning}
            exp_annotations:
              summary: 'acme: 90% of ghec licences are in use'
              description: >-
                That is of those purchased, or of the fullest licence budget. At the limit, GitHub may refuse to assign
                more. Free those that are not used, or raise the limit.
      - alertname: GitHubUserBudgetsExhausted
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, product_sku: ai_credits, severity: warning}
            exp_annotations:
              summary: 'acme: the ai_credits budget is used up for 4 of its users'
              description: >-
                They include user-1, user-2. GitHub blocks each such user until the month ends. If they should go on
                working, raise their budgets.

  - name: a spike names its repository, SKU and workflow, also after its figures have gone
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_product_peak_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 900x1}
      - {series: 'github_billing_product_usual_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 300x1}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", product="actions", organization="widgets", repository="api", sku="actions_macos", team="core"}', values: 620x1}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", product="actions", organization="widgets", repository="api", sku="actions_macos", team="core"}', values: 20x1}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="acme", cost_center="R&D", product="copilot", sku="copilot_ai_credit"}', values: 90x1}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="acme", cost_center="R&D", product="copilot", sku="copilot_ai_credit"}', values: 0x1}
      - {series: 'github_billing_spike_workflow_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", sku="actions_macos", workflow=".github/workflows/nightly.yml", event="schedule"}', values: 200x1}
      - {series: 'github_billing_spike_workflow_gross_usd{account_type="enterprise", account="acme", organization="widgets", repository="api", sku="actions_macos", workflow="(other)"}', values: 420x1}
    alert_rule_test:
      - alertname: GitHubSpendSpike
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, product: actions, severity: warning}
            exp_annotations:
              summary: 'acme: actions use rose by $600 on a recent day'
              description: >-
                That is over a usual busy day, before discounts. The largest rise is widgets/api actions_macos ($600).
                Its largest workflow is nightly.yml on schedule ($200). Ask the owners whether it is meant, and stop
                what is not.
      - alertname: GitHubRepositorySpike
        eval_time: 5h
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, organization: widgets, repository: api, severity: warning, team: core}
            exp_annotations:
              summary: 'acme: widgets/api rose by $600 on a recent day'
              description: >-
                That is over a usual busy day, before discounts. The largest rise is widgets/api actions_macos ($600).
                Its largest workflow is nightly.yml on schedule ($200). Ask the owners whether it is meant, and stop
                what is not.
          - exp_labels: {account: acme, account_type: enterprise, severity: warning}
            exp_annotations:
              summary: 'acme: use outside repositories rose by $90 on a recent day'
              description: >-
                That is over a usual busy day, before discounts. The largest rise is R&D copilot_ai_credit ($90). Ask
                the owners whether it is meant, and stop what is not.

  - name: a rising bill names its largest rise
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_forecast_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 699x1}
      - {series: 'github_billing_product_previous_gross_usd{account_type="enterprise", account="acme", product="actions"}', values: 8x1}
      - {series: 'github_billing_product_top_rise_since_timestamp_seconds{account_type="enterprise", account="acme", product="actions"}', values: 950400x1}
      - {series: 'github_billing_product_top_rise_usd{account_type="enterprise", account="acme", product="actions", organization="widgets", repository="hung", sku="actions_linux"}', values: 276.48x1}
    alert_rule_test:
      - alertname: GitHubBillRising
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, product: actions, severity: warning}
            exp_annotations:
              summary: 'acme: actions use is heading for $699 this month, well over last month'
              description: >-
                Last month it was $8. The largest rise over the same days is widgets/hung actions_linux ($276, since 12
                January). Amounts are before discounts. Ask the owners whether it is meant, and stop what is not.

  - name: the health of the figures
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_collector_interval_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 900x12}
      - {series: 'github_billing_collector_last_success_timestamp_seconds{account_type="enterprise", account="acme", collector="usage"}', values: 0x12}
      - {series: 'github_billing_usage_late_seconds{account_type="enterprise", account="acme"}', values: 200000x1}
      - {series: 'github_billing_reconciliation_difference_usd{account_type="enterprise", account="acme"}', values: -40.5x12}
      - {series: 'github_billing_token_expiry_timestamp_seconds{account_type="enterprise", account="acme"}', values: 400000x1}
      - {series: 'github_billing_collector_success{account="gone", job="other"}', values: 1}
      - {series: 'up{job="other"}', values: 1 0 0}
    alert_rule_test:
      - alertname: GitHubBillingDataStale
        eval_time: 90m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, collector: usage, severity: warning}
            exp_annotations:
              summary: 'acme: GitHub usage data is out of date'
              description: >-
                No poll has succeeded for 1h 30m, so the alerts that rest on it cannot see what has happened since. Find
                the reason in the exporter's log, or run: github-billing-exporter check
      - alertname: GitHubBillingUsageLate
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, severity: warning}
            exp_annotations:
              summary: 'acme: no new usage has arrived for 2.3 days'
              description: >-
                This account has usage every day, and no hard stop explains the gap. Budgets may be fuller than they
                look. Compare with GitHub's billing page, and check that workflows still run.
      - alertname: GitHubBillingTotalsDisagree
        eval_time: 6h
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, severity: warning}
            exp_annotations:
              summary: 'acme: exported spend is $40.50 away from GitHub''s own total'
              description: >-
                The gap has lasted for hours. The spend of a budget that is summed from usage may be wrong by as much.
                Check that the token can see every cost center.
      - alertname: GitHubBillingTokenExpiring
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: acme, account_type: enterprise, severity: warning}
            exp_annotations:
              summary: 'acme: the exporter''s GitHub token needs replacing'
              description: >-
                It is valid until Mon 5 Jan 15:06 UTC. From then on every poll fails and budgets are not watched.
                Replace it with one that has the same permissions.
      - alertname: GitHubBillingExporterDown
        eval_time: 1h
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: 'A GitHub billing exporter is down, so its budgets are not being watched'
              description: >-
                The missing accounts include gone. Alerts of budgets keep their last figures meanwhile. Read the scrape
                error on Prometheus's Targets page, and then the exporter's log.

  - name: an estimate says so, and a workflow's long name is cut short
    interval: 30m
    input_series:
      - {series: 'up{job="github-billing-exporter"}', values: 1x120}
      - {series: 'github_billing_spike_gross_usd{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", organization="ooooooooooooooooooooooooooooooooooooooo", repository="rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr", sku="actions_linux"}', values: 123456x1}
      - {series: 'github_billing_spike_usual_gross_usd{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", organization="ooooooooooooooooooooooooooooooooooooooo", repository="rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr", sku="actions_linux"}', values: 0x1}
      - {series: 'github_billing_spike_workflow_estimated{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", organization="ooooooooooooooooooooooooooooooooooooooo", repository="rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr", sku="actions_linux"}', values: 1x1}
      - {series: 'github_billing_spike_workflow_gross_usd{account_type="enterprise", account="aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", organization="ooooooooooooooooooooooooooooooooooooooo", repository="rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr", sku="actions_linux", workflow="wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww", event="pull_request_review_comment"}', values: 123456x1}
    alert_rule_test:
      - alertname: GitHubRepositorySpike
        eval_time: 30m
        exp_alerts:
          - exp_labels: {account: aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa, account_type: enterprise, organization: ooooooooooooooooooooooooooooooooooooooo, repository: rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr, severity: warning}
            exp_annotations:
              summary: 'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa: ooooooooooooooooooooooooooooooooooooooo/rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr rose by $123456 on a recent day'
              description: >-
                That is over a usual busy day, before discounts. The largest rise is
                ooooooooooooooooooooooooooooooooooooooo/rrrrrrrrrrrrrrrrrrrrrrrrrrrrrr ($123456). Its largest workflow
                is wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww on pull_request_review_ ($123456, from a sample).
                Ask the owners whether it is meant, and stop what is not.
