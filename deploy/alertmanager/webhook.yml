# A webhook gets every alert. See docs/alerts.md.
route:
  receiver: warnings
  # The collectors of an account, which tend to fail together, share one message.
  group_by: [alertname, account_type, account, allowance, product, organization, repository, cost_center]
  group_wait: 10s
  group_interval: 1m
  # Alertmanager forgets what it has sent after these five days, so a longer interval would change nothing.
  repeat_interval: 120h
  routes:
    # All the alerts of one budget are one incident, which ends with the last of them.
    - matchers: ['budget_id!=""', 'alertname!="GitHubBudgetUnwatched"']
      group_by: [account_type, account, scope, budget_id]
      routes: &by_severity
        - receiver: pager
          matchers: ['severity="critical"']
          repeat_interval: 24h
          continue: true
        - receiver: chat
          matchers: ['severity="critical"']
          repeat_interval: 24h
    # A product's spike and that of the repository behind it are one piece of news.
    - matchers: ['alertname=~"GitHubSpendSpike|GitHubRepositorySpike"']
      group_by: [account_type, account]
    - routes: *by_severity

# An alert is held back only by a graver one about the same thing, which says all that it would.
inhibit_rules:
  - source_matchers: ['alertname="GitHubHardStopNotHolding"', 'severity="critical"']
    target_matchers: ['alertname="GitHubBudgetExceeded"']
    equal: [account_type, account, scope, budget_id]
  - source_matchers: ['alertname="GitHubBudgetExceeded"']
    target_matchers: ['alertname=~"GitHubBudgetNearLimit|GitHubBudgetForecastToExceed"']
    equal: [account_type, account, scope, budget_id]
  - source_matchers: ['alertname=~"GitHub.+"', 'severity="critical"']
    target_matchers: ['alertname=~"GitHub.+"', 'severity="warning"']
    equal: [alertname, account_type, account, scope, budget_id, allowance, collector]

receivers:
  # There is no pager in this form. To have one, give this receiver a configuration.
  - name: pager

  # Change both addresses to that of your receiver. It hears when a page ends, and not when a warning does.
  - name: chat
    webhook_configs:
      - {url: 'http://127.0.0.1:5001/', send_resolved: true}
  - name: warnings
    webhook_configs:
      - {url: 'http://127.0.0.1:5001/', send_resolved: false}
