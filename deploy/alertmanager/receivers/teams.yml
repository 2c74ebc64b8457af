  # The secret is the address of a Teams workflow that posts to a channel. This needs Alertmanager 0.28 or later.
  - name: chat
    msteamsv2_configs:
      - &teams
        webhook_url_file: /etc/alertmanager/secrets/teams-webhook-url
        send_resolved: true
        title: '[{{ .Status | toUpper }}] GitHub billing{{ with .CommonLabels.account }}: {{ . }}{{ end }}'
        # Names are escaped, so that none is read as Markdown.
        text: |-
          {{ define "plain" }}{{ . | reReplaceAll "[][\\\\*<`]|\\b_|_\\b" "\\$0" }}{{ end -}}
          {{ range .Alerts.Firing -}}
          **{{ with .Labels.severity }}{{ . | title }}: {{ end }}{{ template "plain" or .Annotations.summary .Labels.alertname }}**

          {{ with .Annotations.description }}{{ template "plain" . }}

          {{ end -}}
          {{ .Labels.alertname }}
          {{- with .Annotations.status_url }} · [Status]({{ . }}){{ end }}
          {{- with .Annotations.dashboard_url }} · [Dashboard]({{ . }}){{ end }}
          {{- with .Annotations.runbook_url }} · [Runbook]({{ . }}){{ end }}

          {{ end -}}
          {{ range .Alerts.Resolved -}}
          Ended: {{ template "plain" or .Annotations.summary .Labels.alertname }}

          {{ end -}}

  # The same channel, which is not told when a warning ends.
  - name: warnings
    msteamsv2_configs:
      - <<: *teams
        send_resolved: false
