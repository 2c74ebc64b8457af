# Critical alerts page, and the rest go to chat. See docs/alerts.md.
route:
  receiver: chat
  # Each budget and each allowance is an incident of its own. The collectors
  # of an account, which tend to fail together, share one.
  group_by: [alertname, account_type, account, budget_id, allowance]
  group_wait: 10s
  group_interval: 5m
  repeat_interval: 24h
  routes:
    - receiver: pager
      matchers: ['severity="critical"']

inhibit_rules:
  - source_matchers: ['alertname="GitHubBudgetExceeded"']
    target_matchers: ['alertname=~"GitHubBudgetNearLimit|GitHubBudgetForecastToExceed"']
    equal: [account_type, account, budget_id]
  # The page at the critical level already says when the budget runs out.
  - source_matchers: ['alertname="GitHubBudgetNearLimit"', 'severity="critical"']
    target_matchers: ['alertname="GitHubBudgetForecastToExceed"']
    equal: [account_type, account, budget_id]
  - source_matchers: ['alertname=~"GitHubBudget.+"', 'severity="critical"']
    target_matchers: ['alertname=~"GitHubBudget.+"', 'severity="warning"']
    equal: [account_type, account, budget_id]

receivers:
  - name: pager
    pagerduty_configs:
      - routing_key_file: /etc/alertmanager/secrets/pagerduty-routing-key
        severity: critical
        description: '{{ (index .Alerts 0).Annotations.summary }}'
        links:
          - href: '{{ .CommonAnnotations.runbook_url }}'
            text: Runbook

  - name: chat
    slack_configs:
      - api_url_file: /etc/alertmanager/secrets/slack-webhook-url
        send_resolved: true
        title: '[{{ .Status | toUpper }}] {{ .CommonLabels.alertname }} {{ .CommonLabels.account }}'
        title_link: '{{ .CommonAnnotations.runbook_url }}'
        text: |-
          {{ range .Alerts -}}
          {{ if eq .Status "resolved" -}}
          Resolved: {{ .Annotations.summary }}
          {{ else -}}
          *{{ .Annotations.summary }}*
          {{ .Annotations.description }}
          {{ end -}}
          {{ end -}}
