{{- if .Values.prometheusRule.enabled }}
{{- /* Read as data and never through tpl, as the braces in the annotations are for Prometheus. */}}
{{- $spec := .Files.Get "files/alerts.yml" | fromYaml }}
{{- $unused := deepCopy .Values.prometheusRule.thresholds }}
{{- range required "files/alerts.yml has no rules: the checkout needs symbolic links" $spec.groups }}
  {{- range $rule := .rules }}
    {{- range $name, $value := $.Values.prometheusRule.thresholds }}
      {{- if eq ($rule.record | default "") (print "github_billing:threshold:" $name) }}
        {{- $_ := set $rule "expr" (printf "vector(%s)" (toJson $value)) }}
        {{- $_ := unset $unused $name }}
      {{- end }}
    {{- end }}
    {{- if and $rule.alert $.Values.prometheusRule.runbookUrl }}
      {{- $_ := set $rule.annotations "runbook_url" (print $.Values.prometheusRule.runbookUrl "#" (lower $rule.alert)) }}
    {{- end }}
  {{- end }}
{{- end }}
{{- with keys $unused }}
  {{- fail (printf "prometheusRule.thresholds: no threshold is named %s" (sortAlpha . | join " or ")) }}
{{- end }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "gbe.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- merge (include "gbe.labels" . | fromYaml) .Values.prometheusRule.labels | toYaml | nindent 4 }}
spec: {{- toYaml $spec | nindent 2 }}
{{- end }}
