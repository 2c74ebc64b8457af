{{/*
A JSON object with what goes `before` and `after` the path in an alert's status_url. Both are empty if no address is
known. With several shards they are a template, in which Prometheus picks the address by the alert's account.
*/}}
{{- define "gbe.statusLink" -}}
{{- $shards := include "gbe.shards" . | fromJsonArray -}}
{{- $ingress := .Values.ingress | default dict -}}
{{- $link := dict "before" "" "after" "" -}}
{{- $isOneOf := `{{ if match %q (print $labels.account_type "/" $labels.account) }}` -}}
{{- $linked := list -}}
{{- $choices := "" -}}
{{- range $shard := $shards -}}
  {{- $url := $shard.config.external_url -}}
  {{- /* An address that several shards inherit cannot lead to each of them. */ -}}
  {{- if gt (len $shards) 1 -}}
    {{- $url = (get $.Values.shards $shard.key).config.external_url -}}
  {{- end -}}
  {{- if and (not $url) $ingress.enabled $ingress.host -}}
    {{- $host := printf "%s.%s" $shard.key $ingress.host | trimPrefix "." -}}
    {{- $url = printf "%s://%s" (empty $ingress.tlsSecret | ternary "http" "https") $host -}}
  {{- end -}}
  {{- $url = $url | default "" | trimAll "/" | replace "{" "%7B" | replace "}" "%7D" -}}

  {{- if eq (len $shards) 1 -}}
    {{- $_ := set $link "before" $url -}}
  {{- else if $url -}}
    {{- $accounts := list -}}
    {{- range $shard.config.accounts -}}
      {{- range $kind, $login := pick . "enterprise" "organization" "user" -}}
        {{- /* The exporter also takes @name, and an address on github.com. */ -}}
        {{- $login = regexReplaceAll `^@|^.*github\.com/((enterprises|orgs|organizations|users)/)?|[/?#].*` (trim $login) "" -}}
        {{- $accounts = append $accounts (printf "%s/%s" $kind (regexQuoteMeta $login)) -}}
      {{- end -}}
    {{- end -}}
    {{- $linked = concat $linked $accounts -}}
    {{- $choices = print $choices (printf $isOneOf (printf "(?i)^(%s)$" (join "|" $accounts))) $url "{{ end }}" -}}
  {{- end -}}
{{- end -}}
{{- with $linked -}}
  {{- $_ := set $link "before" (print (printf $isOneOf (printf "(?i)^(%s)$" (join "|" .))) $choices) -}}
  {{- $_ := set $link "after" "{{ end }}" -}}
{{- end -}}
{{- toJson $link -}}
{{- end -}}
