# Alerts for github-billing-exporter. docs/alerts.md explains them.
#
# The exporter decides what needs attention, by the thresholds under `alerts` in its own configuration, and lists it
# in github_billing_attention with each alert's name, severity and labels. These rules add only what takes time to tell.
# The links of an alert stay comments until their addresses are known. A text must be true if its queries find nothing.
groups:
  - name: github-billing-records
    rules:
      # The exporter's list, once for all replicas.
      - record: github_billing:attention:listed
        expr: |
          max by (
            item, month, alertname, severity, account_type, account, team, cost_center,
            budget_id, scope, entity, product_sku, allowance, state, product, organization, repository
          ) (github_billing_attention)

      # The items whose threshold has been met for half an hour, and so by more than one odd poll.
      - record: github_billing:attention:confirmed
        expr: |
          group by (item) (github_billing_attention{threshold="met"})
          and group by (item) (github_billing_attention{threshold="met"} offset 30m)

      # 1 while an item's threshold is met, and 0 once it is gone from a complete list. Nothing is recorded while data
      # is missing, or while a confirmed item is still near its threshold, so the last word stands.
      - record: github_billing:attention:is_on
        expr: |
          group by (item) (github_billing_attention{threshold="met"})
          or 0 * group by (item) (
            last_over_time(github_billing:attention:listed[7d])
            and on (account_type, account) github_billing_attention_complete == 1
            unless on (item) github_billing_attention{threshold="unknown"}
            unless on (item) (
              github_billing_attention{threshold="near"}
              and on (item) last_over_time(github_billing:attention:confirmed[7d])))

      # The items that are on, with their newest figures. They outlast their exporter and their month by 70 minutes,
      # which is when an outage has paged. A budget that another exporter watches for the enterprise alerts there.
      - record: github_billing:attention
        expr: |
          max without (item, month) (
            last_over_time(github_billing:attention:listed[7d])
            and on (item) last_over_time(github_billing:attention:is_on[15d]) == 1
            and on (account_type, account, month) last_over_time(github_billing_attention_complete[70m]))
          unless on (account_type, budget_id, scope) label_replace(
            last_over_time(github_billing_budget_reached{account_type="enterprise", scope!="custom"}[10m]),
            "account_type", "organization", "", "")

      # Accounts that went with a target that is down, jobs with no target up, and targets that have been down all day.
      # An account that went over ten minutes before its target did was removed on purpose.
      - record: github_billing:down
        expr: |
          group by (job, account_type, account) (
            last_over_time(github_billing_attention_complete[1d])
              unless on (account_type, account) github_billing_attention_complete
              unless on (job, instance) up == 1
              unless on (job) min by (job) (up) == 1
              unless max_over_time(timestamp(github_billing_attention_complete)[1d:5m]) + 600
                < on (job, instance) group_left ()
                max by (job, instance) (max_over_time(timestamp(github_billing_build_info)[1d:5m]))
            or max by (job) (up{job=~".*github-billing-exporter.*"}) == 0
            or max_over_time(up{job=~".*github-billing-exporter.*"}[23h]) == 0 and up and up offset 23h
            or absent(up{job=~".*github-billing-exporter.*"}) unless on () github_billing_build_info)

      # The age of a collector's data once it is over three polls and 45 minutes, or 0 if two days saw no success.
      # The day's longest interval counts, so that the end of rate-limit stretching makes nothing stale at a stroke.
      - record: github_billing:stale_seconds
        expr: |
          (
            time() - max by (account_type, account, collector) (
              max_over_time(github_billing_collector_last_success_timestamp_seconds[2d]))
            >= clamp_min(3 * max by (account_type, account, collector) (
              max_over_time(github_billing_collector_interval_seconds[1d])), 45 * 60)
            or 0 * group by (account_type, account, collector) (
              last_over_time(github_billing_collector_interval_seconds[1h])
              unless on (account_type, account, collector)
                max_over_time(github_billing_collector_last_success_timestamp_seconds[2d]))
          )
          and on (account_type, account, collector) last_over_time(github_billing_collector_interval_seconds[1h])
          unless max by (account_type, account, collector) (last_over_time(github_billing_collector_available[1h])) == 0

  - name: github-billing-budgets
    rules:
      - alert: GitHubBudgetNearLimit
        expr: github_billing:attention{alertname="GitHubBudgetNearLimit"}
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall")
            (or $labels.entity "") }} is {{ if gt $value 0.0 }}{{ printf "%.0f%%" $value }} used
            {{- else }}near its limit{{ end }}
          description: &budget >-
            {{ $id := printf "{account_type=%q,account=%q,budget_id=%q,scope=%q}"
            $labels.account_type $labels.account $labels.budget_id $labels.scope -}}
            {{ range query (print "max(github_billing_budget_spent_usd" $id ") > 0") -}}
            It has spent {{ printf "$%.2f" .Value -}}
            {{ range query (print "max(github_billing_budget_limit_usd" $id ")") }} of {{ printf "$%.2f" .Value -}}
            {{ end }}{{ $open := print " unless on () github_billing_budget_reached" $id " == 1" -}}
            {{ range query (print "max(github_billing_budget_forecast_usd" $id ") >= 1" $open) -}}
            , and is heading for {{ printf "$%.0f" .Value }}{{ end }}. {{ end -}}
            {{ range query (print "topk(1, github_billing_budget_allowance_left" $id ") > 0") -}}
            Of the included {{ .Labels.allowance | reReplaceAll "_" " " }},
            {{ if match "minutes|credits" .Labels.allowance }}{{ printf "%.0f" .Value -}}
            {{ else }}{{ printf "%.1f GB" .Value }}{{ end }} are left. {{ end -}}
            {{ range query (print "topk(1, github_billing_budget_text" $id ")") }}{{ .Labels.text }} {{ end -}}
            Cut that use, or raise the budget.
          # status_url: '<status-url>/budget?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&id={{ $labels.budget_id | urlquery }}{{ if eq $labels.scope "custom" }}&soft=true{{ end }}'
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetnearlimit'

      - alert: GitHubBudgetForecastToExceed
        expr: github_billing:attention{alertname="GitHubBudgetForecastToExceed"}
        for: 30m
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall")
            (or $labels.entity "") }} {{ if eq $labels.severity "critical" }}is near its hard stop, which will block
            paid use{{ else }}may run out this month{{ end }}
          description: *budget
          # status_url: '<status-url>/budget?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&id={{ $labels.budget_id | urlquery }}{{ if eq $labels.scope "custom" }}&soft=true{{ end }}'
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetforecasttoexceed'

      - alert: GitHubBudgetExceeded
        expr: github_billing:attention{alertname="GitHubBudgetExceeded"}
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall")
            (or $labels.entity "") }} is used up
          description: *budget
          # status_url: '<status-url>/budget?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&id={{ $labels.budget_id | urlquery }}{{ if eq $labels.scope "custom" }}&soft=true{{ end }}'
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetexceeded'

      # GitHub's figure moves within minutes, and the rows only hours later. A rise counts once it has stood for 20
      # minutes, and the alert goes on for six hours after the last that was too fast.
      - alert: GitHubBudgetBurningFast
        expr: |
          max_over_time((
            max by (account_type, account, budget_id, scope) (min_over_time(github_billing_budget_figure_usd[20m]))
            - min by (account_type, account, budget_id, scope) (min_over_time(github_billing_budget_figure_usd[6h]))
            > on (account_type, account, budget_id, scope) group_right ()
            max by (account_type, account, budget_id, scope, entity, product_sku, team, cost_center) (
              github_billing_attention_fast_rise_usd)
          )[6h:15m])
          unless on (account_type, budget_id, scope) label_replace(
            last_over_time(github_billing_budget_reached{account_type="enterprise", scope!="custom"}[10m]),
            "account_type", "organization", "", "")
        labels: {severity: warning}
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall")
            (or $labels.entity "") }} took {{ printf "$%.0f" $value }} in six hours, more than a usual whole day
          description: *budget
          # status_url: '<status-url>/budget?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&id={{ $labels.budget_id | urlquery }}{{ if eq $labels.scope "custom" }}&soft=true{{ end }}'
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetburningfast'

      # The rows from before a stop have come within 48 hours. This fires when spend has grown by $1 after that.
      - alert: GitHubHardStopNotHolding
        expr: |
          max by (severity, account_type, account, budget_id, scope, entity, product_sku, team, cost_center) (
            (
              github_billing_attention_after_stop_usd{spending="true"}
              or last_over_time(github_billing_attention_after_stop_usd{spending="true"}[7h])
                unless on (account_type, account) github_billing_attention_complete == 1
            ) >= on (item) group_left () 1 + min by (item) (min_over_time((
              github_billing_attention_after_stop_usd and on (item) github_billing_attention_after_stop_usd offset 48h
            )[4d:3h])))
          unless on (account_type, budget_id, scope) label_replace(
            last_over_time(github_billing_budget_reached{account_type="enterprise", scope!="custom"}[10m]),
            "account_type", "organization", "", "")
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall")
            (or $labels.entity "") }} has {{ printf "$%.2f" $value }} spent past its stop, which
            {{ if eq $labels.severity "warning" }}is new or {{ end }}is not holding
          description: *budget
          # status_url: '<status-url>/budget?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&id={{ $labels.budget_id | urlquery }}{{ if eq $labels.scope "custom" }}&soft=true{{ end }}'
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}&var-budget_id={{ $labels.budget_id | urlquery }}'
          # runbook_url: '<runbook-url>#githubhardstopnotholding'

      - alert: GitHubBudgetUnwatched
        expr: github_billing:attention{alertname="GitHubBudgetUnwatched"}
        for: 3h
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget of %.40s" $labels.account (or $labels.product_sku "overall")
            (or $labels.entity "") }} could stop use without warning
          description: &text >-
            {{ $text := print "github_billing_attention_text{"
            (printf "alertname=%q,account_type=%q,account=%q," $labels.alertname $labels.account_type $labels.account)
            (printf "budget_id=%q,product_sku=%q," (or $labels.budget_id "") (or $labels.product_sku ""))
            (printf "allowance=%q,product=%q," (or $labels.allowance "") (or $labels.product ""))
            (printf "organization=%q,repository=%q," (or $labels.organization "") (or $labels.repository ""))
            (printf "cost_center=%q}" (or $labels.cost_center "")) -}}
            {{ with query (printf "%s or on () last_over_time(%s[2d])" $text $text) }}{{ . | first | label "text" -}}
            {{ else }}The exporter's status page has the details.{{ end }}
          # status_url: '<status-url>/budget?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&id={{ $labels.budget_id | urlquery }}'
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbudgetunwatched'

      - alert: GitHubAllowanceRunningOut
        expr: github_billing:attention{alertname="GitHubAllowanceRunningOut", state=""}
        for: 30m
        annotations: &allowance
          summary: >-
            {{ printf "%.39s" $labels.account }}: the allowance of {{ $labels.allowance | reReplaceAll "_" " " }}
            {{ if or $labels.state (ge $value 100.0) }}is used up{{ else -}}
            {{ if gt $value 0.0 }}is {{ printf "%.0f%%" $value }} used and {{ end }}may not last the month{{ end -}}
            {{ if $labels.state }}, and a $0 hard stop applies
            {{- else if eq $labels.severity "critical" }}, and a $0 hard stop is near{{ end }}
          description: *text
          # status_url: '<status-url>/allowance?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&name={{ $labels.allowance }}'
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githuballowancerunningout'

      # The stop has come. The label makes this a new alert, so that Alertmanager sends a new message.
      - alert: GitHubAllowanceRunningOut
        expr: github_billing:attention{alertname="GitHubAllowanceRunningOut", state="used_up"}
        labels: {state: used_up}
        annotations: *allowance

      - alert: GitHubCostCenterCapNearLimit
        expr: github_billing:attention{alertname="GitHubCostCenterCapNearLimit"}
        for: 30m
        annotations:
          summary: >-
            {{ printf "%.39s: %.80s has used %.0f%%" $labels.account $labels.cost_center $value }}
            of its cap on AI credits
          description: *text
          # status_url: '<status-url>/explore?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&cost_center={{ $labels.cost_center | urlquery }}&by=sku&dollars=gross'
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account={{ $labels.account | urlquery }}&var-cost_center={{ $labels.cost_center | urlquery }}'
          # runbook_url: '<runbook-url>#githubcostcentercapnearlimit'

      - alert: GitHubLicensesNearLimit
        expr: github_billing:attention{alertname="GitHubLicensesNearLimit"}
        for: 30m
        annotations:
          summary: '{{ printf "%.39s: %.0f%% of %.80s" $labels.account $value $labels.product }} licences are in use'
          description: *text
          # status_url: '<status-url>/account?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}'
          # dashboard_url: '<grafana-url>/d/github-billing-products?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githublicensesnearlimit'

      - alert: GitHubUserBudgetsExhausted
        expr: github_billing:attention{alertname="GitHubUserBudgetsExhausted"}
        for: 30m
        annotations:
          summary: >-
            {{ printf "%.39s: the %.25s budget is used up for %.0f" $labels.account $labels.product_sku $value }}
            of its users
          description: *text
          # status_url: '<status-url>/budgets?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}'
          # dashboard_url: '<grafana-url>/d/github-billing-budget-burn?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubuserbudgetsexhausted'

  - name: github-billing-usage-and-health
    rules:
      # A spike's alert lasts two days longer, because on a Monday morning the last three days hold no full working day.
      - alert: GitHubSpendSpike
        expr: max_over_time(github_billing:attention{alertname="GitHubSpendSpike"}[2d])
        for: 30m
        annotations:
          summary: >-
            {{ printf "%.39s: %.40s use rose by $%.0f" $labels.account $labels.product $value }} on a recent day
          description: *text
          # status_url: '<status-url>/explore?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&product={{ $labels.product | urlquery }}&dollars=gross'
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account={{ $labels.account | urlquery }}&var-product={{ $labels.product | urlquery }}'
          # runbook_url: '<runbook-url>#githubspendspike'

      - alert: GitHubRepositorySpike
        expr: max_over_time(github_billing:attention{alertname="GitHubRepositorySpike"}[2d])
        for: 30m
        annotations:
          summary: >-
            {{ printf "%.39s" $labels.account }}:
            {{ with $labels.repository }}{{ printf "%.39s/%.50s" (or $labels.organization $labels.account) . }}
            {{- else }}use outside repositories{{ with $labels.organization }} in {{ printf "%.39s" . }}{{ end }}
            {{- end }} rose by {{ printf "$%.0f" $value }} on a recent day
          description: *text
          # status_url: '<status-url>/explore?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&organization={{ or $labels.organization "" | urlquery }}&repository={{ or $labels.repository "" | urlquery }}&by=sku&dollars=gross'
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account={{ $labels.account | urlquery }}{{ with $labels.organization }}&var-organization={{ . | urlquery }}{{ end }}'
          # runbook_url: '<runbook-url>#githubrepositoryspike'

      - alert: GitHubBillRising
        expr: github_billing:attention{alertname="GitHubBillRising"}
        for: 30m
        annotations:
          summary: >-
            {{ printf "%.39s: %.40s use is heading for $%.0f" $labels.account $labels.product $value }}
            this month, well over last month
          description: *text
          # status_url: '<status-url>/explore?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}&product={{ $labels.product | urlquery }}&dollars=gross'
          # dashboard_url: '<grafana-url>/d/github-billing-spend?var-account={{ $labels.account | urlquery }}&var-product={{ $labels.product | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillrising'

      - alert: GitHubBillingUsageLate
        expr: github_billing:attention{alertname="GitHubBillingUsageLate"}
        for: 30m
        annotations:
          summary: '{{ printf "%.39s: no new usage has arrived for %.1f days" $labels.account $value }}'
          description: *text
          # status_url: '<status-url>/account?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}'
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingusagelate'

      - alert: GitHubBillingTotalsDisagree
        expr: github_billing:attention{alertname="GitHubBillingTotalsDisagree"}
        for: 6h
        annotations:
          summary: '{{ printf "%.39s: exported spend is $%.2f" $labels.account $value }} away from GitHub''s own total'
          description: *text
          # status_url: '<status-url>/account?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}'
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingtotalsdisagree'

      - alert: GitHubBillingTokenExpiring
        expr: github_billing:attention{alertname="GitHubBillingTokenExpiring"}
        for: 30m
        annotations:
          summary: '{{ printf "%.39s" $labels.account }}: the exporter''s GitHub token needs replacing'
          description: *text
          # status_url: '<status-url>/account?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}'
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingtokenexpiring'

      - alert: GitHubBillingDataStale
        expr: github_billing:stale_seconds
        for: 30m
        labels: {severity: warning}
        annotations: &data_stale
          summary: '{{ printf "%.39s" $labels.account }}: GitHub {{ $labels.collector }} data is out of date'
          description: >-
            No poll has succeeded{{ if gt $value 0.0 }} for
            {{ printf "%.0f" $value | humanizeDuration | reReplaceAll ` \d+s$` "" }}{{ end }}, so the alerts that rest
            on it cannot see what has happened since. The status page and the exporter's log give the reason.
          # status_url: '<status-url>/account?type={{ $labels.account_type }}&account={{ $labels.account | urlquery }}'
          # dashboard_url: '<grafana-url>/d/github-billing-health?var-account={{ $labels.account | urlquery }}'
          # runbook_url: '<runbook-url>#githubbillingdatastale'

      # The alerts of budgets stand on these two collectors, so six hours without them page.
      - alert: GitHubBillingDataStale
        expr: |
          github_billing:stale_seconds{collector=~"usage|budgets"} >= 6 * 3600
          or github_billing:stale_seconds{collector=~"usage|budgets"} == 0 and github_billing:stale_seconds offset 6h
        labels: {severity: critical}
        annotations: *data_stale

      - alert: GitHubBillingExporterDown
        expr: group(github_billing:down)
        for: 5m
        labels: {severity: warning}
        annotations: &exporter_down
          summary: A GitHub billing exporter is down, so its budgets are not being watched
          description: >-
            {{ with query "topk(3, group by (account) (github_billing:down{account!=''}))" | sortByLabel "account" -}}
            The missing accounts include{{ range $n, $missing := . }}{{ if $n }},{{ end }}
            {{ printf "%.39s" .Labels.account }}{{ end }}. {{ end -}}
            Read the scrape error on Prometheus's Targets page, and then the exporter's log.
          # status_url: '<status-url>/'
          # dashboard_url: '<grafana-url>/d/github-billing-health'
          # runbook_url: '<runbook-url>#githubbillingexporterdown'

      - alert: GitHubBillingExporterDown
        expr: group(github_billing:down)
        for: 1h
        labels: {severity: critical}
        annotations: *exporter_down
