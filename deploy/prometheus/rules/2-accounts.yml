# ACCOUNTS: which of them can be seen just now.
#
# The rules below read each of the exporter's gauges in the same three steps:
#   max by (...)            leaves one series however many replicas run;
#   last_over_time([10m])   carries a value across a restart or a few failed scrapes;
#   or ... unseen:info      keeps the last value for longer while the account cannot be seen.
# A withdrawn series therefore stays for ten minutes, so alerts on a forecast wait longer than that.

# Scrape jobs with no replica up. The second half finds a job that has
# vanished, or has another name, by the accounts nothing reports any more.
- record: job:github_billing_down:info
  expr: |
    group by (job) (
      max by (job) (up{job=~".*github-billing-exporter.*"}) == 0
      or (
        last_over_time(github_billing_collector_success[1d])
        unless on (account_type, account) github_billing_collector_success
        unless on (job) up == 1))

# Accounts whose usage or budgets no replica has read since it started.
- record: account:github_billing_unread:info
  expr: |
    group by (account_type, account) (
      github_billing_collector_interval_seconds{collector=~"usage|budgets"}
      unless on (account_type, account, collector) github_billing_collector_last_success_timestamp_seconds
      unless on (account_type, account, collector) github_billing_collector_available == 0)

# The end of the month, for accounts that have been read.
- record: account:github_billing_period_end_timestamp_seconds:max
  expr: |
    max by (account_type, account) (github_billing_period_end_timestamp_seconds)
    unless account:github_billing_unread:info

# Accounts that were read in the last day and in this month, and whose exporter
# is now down or has started again without reaching GitHub.
- record: account:github_billing_unseen:info
  expr: |
    last_over_time(account:github_billing_period_end_timestamp_seconds:max[1d]) > time()
    unless account:github_billing_period_end_timestamp_seconds:max
    and on () (job:github_billing_down:info or account:github_billing_unread:info)

# Accounts in the first quarter of an hour of their first poll of usage.
- record: account:github_billing_starting:info
  expr: |
    group by (account_type, account) (github_billing_collector_interval_seconds{collector="usage"})
    unless on (account_type, account) github_billing_collector_success{collector="usage"}
    unless on (account_type, account) github_billing_collector_interval_seconds{collector="usage"} offset 15m

# Accounts in the first two hours of a month, when last month's alerts must not carry on.
- record: account:github_billing_new_month:info
  expr: group by (account_type, account) (github_billing_period_start_timestamp_seconds > time() - 7200)

# Organizations whose money a configured enterprise already counts.
# topk keeps joins one-to-one while an organization changes enterprise.
- record: account:github_billing_within:info
  expr: |
    topk by (account_type, account) (1,
      group by (account_type, account, within) (last_over_time(github_billing_account_info{within!=""}[10m])))
    or account:github_billing_within:info and on (account_type, account) account:github_billing_unseen:info
