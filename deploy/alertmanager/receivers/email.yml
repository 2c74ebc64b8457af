  # Change the two addresses, the server and the user to your own.
  - name: chat
    email_configs:
      - &email
        to: billing@example.com
        from: alertmanager@example.com
        smarthost: smtp.example.com:587
        auth_username: alertmanager@example.com
        auth_password_file: /etc/alertmanager/secrets/smtp-password
        require_tls: true
        send_resolved: true
        headers:
          Subject: >-
            [{{ .Status | toUpper }}] {{ with index (or .Alerts.Firing .Alerts) 0 }}
            {{- or .Annotations.summary .Labels.alertname }}{{ end }}{{ if gt (len .Alerts) 1 }}, and more{{ end }}
        # The mail is plain text, so that no name is read as HTML.
        html: ''
        text: |-
          {{ range .Alerts.Firing -}}
          {{ with .Labels.severity }}{{ . | title }}: {{ end }}{{ or .Annotations.summary .Labels.alertname }}
          {{ with .Annotations.description }}{{ . }}
          {{ end }}{{ .Labels.alertname }}
          {{ with .Annotations.status_url }}Status: {{ . }}
          {{ end }}{{ with .Annotations.dashboard_url }}Dashboard: {{ . }}
          {{ end }}{{ with .Annotations.runbook_url }}Runbook: {{ . }}
          {{ end }}
          {{ end -}}
          {{ range .Alerts.Resolved -}}
          Ended: {{ or .Annotations.summary .Labels.alertname }}
          {{ end -}}

  # The same address, which is not told when a warning ends.
  - name: warnings
    email_configs:
      - <<: *email
        send_resolved: false
