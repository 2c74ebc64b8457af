# SPIKES. They are in gross dollars, because net stays at zero while a runaway job eats the allowance.
# An organization inside an enterprise leaves them to the enterprise.
#
# A spike starts above both thresholds, and goes on while half of that rise is left. Its alert lasts
# two days longer, because on a Monday morning the last three days hold no full working day.

- record: spike:github_billing_gross_usd:max
  expr: |
    max by (account_type, account, organization, repository, team, cost_center, product, sku) (github_billing_spike_gross_usd)
    unless on (account_type, account) account:github_billing_within:info

- record: spike:github_billing_usual_gross_usd:max
  expr: |
    max by (account_type, account, organization, repository, team, cost_center, product, sku) (github_billing_spike_usual_gross_usd)

- record: spike:github_billing_gross_usd:high
  expr: |
    spike:github_billing_gross_usd:max
      > spike:github_billing_usual_gross_usd:max * scalar(github_billing:threshold:spike_factor)
      > spike:github_billing_usual_gross_usd:max + scalar(github_billing:threshold:spike_usd)
    or spike:github_billing_gross_usd:max
      > spike:github_billing_usual_gross_usd:max * (1 + scalar(github_billing:threshold:spike_factor)) / 2
      > spike:github_billing_usual_gross_usd:max + scalar(github_billing:threshold:spike_usd) / 2
      and last_over_time(spike:github_billing_gross_usd:high[2d])

- record: product:github_billing_peak_gross_usd:max
  expr: |
    max by (account_type, account, product) (github_billing_product_peak_gross_usd)
    unless on (account_type, account) account:github_billing_within:info

- record: product:github_billing_usual_gross_usd:max
  expr: max by (account_type, account, product) (github_billing_product_usual_gross_usd)

- record: product:github_billing_peak_gross_usd:high
  expr: |
    product:github_billing_peak_gross_usd:max
      > product:github_billing_usual_gross_usd:max * scalar(github_billing:threshold:spike_factor)
      > product:github_billing_usual_gross_usd:max + scalar(github_billing:threshold:spike_usd)
    or product:github_billing_peak_gross_usd:max
      > product:github_billing_usual_gross_usd:max * (1 + scalar(github_billing:threshold:spike_factor)) / 2
      > product:github_billing_usual_gross_usd:max + scalar(github_billing:threshold:spike_usd) / 2
      and last_over_time(product:github_billing_peak_gross_usd:high[2d])

- alert: GitHubSpendSpike
  expr: max_over_time(product:github_billing_peak_gross_usd:high[2d])
  for: 30m
  labels:
    severity: warning
  annotations:
    summary: '{{ $labels.account }}: {{ $labels.product }} usage jumped to {{ printf "$%.0f" $value | commas }} in a day'
    description: >-
      {{ $p := printf "{account_type=%q,account=%q,product=%q}" $labels.account_type $labels.account $labels.product -}}
      {{ $rises := print "max by (organization, repository, sku) (max_over_time(spike:github_billing_gross_usd:max" $p "[2d])"
      " - last_over_time(spike:github_billing_usual_gross_usd:max" $p "[2d]))" -}}
      {{ $labels.account }} used {{ printf "$%.2f" $value | commas }} of {{ $labels.product }} on one of the last five days
      {{- range query (print "last_over_time(product:github_billing_usual_gross_usd:max" $p "[2d])") -}}
        , against {{ printf "$%.2f" .Value | commas }} on a usual busy day
      {{- end }}, before discounts.
      {{- range $n, $rise := query (print "sort_desc(topk(3, " $rises "))") -}}
        {{ if $n }},{{ else }} The largest rises:{{ end -}}
        {{ " " }}{{ or .Labels.organization $labels.account }}{{ with .Labels.repository }}/{{ . }}{{ end -}}
        {{ " " }}({{ .Labels.sku }}, up {{ printf "$%.2f" .Value | commas }})
      {{- end -}}
      {{ if query $rises }}. Ask their owners whether it is meant, and stop what is not.
      {{- else }} No single repository stands out. See who is spending: github-billing-exporter usage --by repository{{ end }}
    # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}&var-product={{ $labels.product | urlquery }}'
    # runbook_url: '<runbook-url>#githubspendspike'

# After a restart the teams are unknown for a moment, which must not make a second alert without one.
- alert: GitHubRepositorySpike
  expr: |
    max by (account_type, account, organization, repository, team) (
      max_over_time(spike:github_billing_gross_usd:high{team!=""}[2d])
      or on (account_type, account, organization, repository) max_over_time(spike:github_billing_gross_usd:high[2d]))
  for: 30m
  labels:
    severity: warning
  annotations:
    summary: >-
      {{ $labels.account }}:
      {{ with $labels.repository }}{{ $labels.organization }}/{{ . }}
      {{- else }}usage outside repositories{{ with $labels.organization }} in {{ . }}{{ end }}{{ end }}
      jumped to {{ printf "$%.0f" $value | commas }} in a day
    description: >-
      {{ $r := printf "account_type=%q,account=%q,organization=%q,repository=%q,team=%q"
      $labels.account_type $labels.account $labels.organization $labels.repository $labels.team -}}
      {{ range query (printf "sort_desc(topk(3, max_over_time(spike:github_billing_gross_usd:high{%s}[2d])))" $r) -}}
        {{ with .Labels.repository }}{{ $labels.organization }}/{{ . }}
        {{- else }}{{ or .Labels.cost_center $labels.organization $labels.account }}{{ end -}}
        {{ " " }}used {{ printf "$%.2f" .Value | commas }} of {{ .Labels.sku }} on one of the last five days
        {{- $line := printf "{%s,cost_center=%q,sku=%q}" $r .Labels.cost_center .Labels.sku -}}
        {{ range query (print "last_over_time(spike:github_billing_usual_gross_usd:max" $line "[2d])") -}}
          , against {{ printf "$%.2f" .Value | commas }} on a usual busy day
        {{- end }}.{{ " " -}}
      {{ end -}}
      Amounts are before discounts. {{ with $labels.team }}It belongs to the team {{ . }}. {{ end -}}
      {{ if $labels.repository }}Look in the repository for a workflow that loops, hangs or has moved to larger runners, and stop it.
      {{- else }}Ask the owners whether it is meant, and stop what is not.{{ end }}
    # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account_type={{ $labels.account_type | urlquery }}&var-account={{ $labels.account | urlquery }}{{ with $labels.organization }}&var-organization={{ . | urlquery }}{{ end }}'
    # runbook_url: '<runbook-url>#githubrepositoryspike'
