# GAUGES of budgets and allowances, each as one series that outlasts a restart.

- record: budget:github_billing_limit_usd:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_limit_usd{scope!~"user|multi_user_.*"}[10m]))
    or budget:github_billing_limit_usd:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_spent_usd:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_spent_usd{scope!="user"}[10m]))
    or budget:github_billing_spent_usd:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_used_ratio:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_used_ratio{scope!="user"}[10m]))
    or budget:github_billing_used_ratio:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_hard_stop:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_hard_stop{scope!="user"}[10m]))
    or budget:github_billing_hard_stop:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_reached:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_reached[10m]))
    or budget:github_billing_reached:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_state:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_state[10m]))
    or budget:github_billing_state:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_spent_after_stop_usd:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_spent_after_stop_usd[10m]))
    or budget:github_billing_spent_after_stop_usd:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_overrun_probability:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_overrun_probability[10m]))
    or budget:github_billing_overrun_probability:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_forecast_usd:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_forecast_usd[10m]))
    or budget:github_billing_forecast_usd:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_forecast_low_usd:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_forecast_low_usd[10m]))
    or budget:github_billing_forecast_low_usd:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_forecast_high_usd:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_forecast_high_usd[10m]))
    or budget:github_billing_forecast_high_usd:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_exhaustion_timestamp_seconds:min
  expr: |
    min by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_exhaustion_timestamp_seconds[10m]))
    or budget:github_billing_exhaustion_timestamp_seconds:min
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_pace_exhaustion_timestamp_seconds:min
  expr: |
    min by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_pace_exhaustion_timestamp_seconds[10m]))
    or budget:github_billing_pace_exhaustion_timestamp_seconds:min
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_blocked:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_blocked[10m]))
    or budget:github_billing_blocked:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_from_rows:info
  expr: |
    group by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_info{source="usage"}[10m]))
    or budget:github_billing_from_rows:info
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_top_spender_usd:max
  expr: |
    max by (account_type, account, budget_id, scope, organization, repository, sku) (
      last_over_time(github_billing_budget_top_spender_usd[10m]))
    or budget:github_billing_top_spender_usd:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_allowance_left:min
  expr: |
    min by (account_type, account, budget_id, scope, allowance) (
      last_over_time(github_billing_budget_allowance_left[10m]))
    or budget:github_billing_allowance_left:min
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_unwatched:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku, reason) (
      last_over_time(github_billing_budget_unwatched[10m]))
    or budget:github_billing_unwatched:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_used_licenses:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_used_licenses[10m]))
    or budget:github_billing_used_licenses:max
      and on (account_type, account) account:github_billing_unseen:info

- record: budget:github_billing_exhausted_users:max
  expr: |
    max by (account_type, account, budget_id, scope, entity, product_sku) (
      last_over_time(github_billing_budget_users{state="exhausted"}[10m]))
    or budget:github_billing_exhausted_users:max
      and on (account_type, account) account:github_billing_unseen:info

- record: allowance:github_billing_included:max
  expr: |
    max by (account_type, account, allowance) (
      last_over_time(github_billing_allowance_included[10m]))
    or allowance:github_billing_included:max
      and on (account_type, account) account:github_billing_unseen:info

- record: allowance:github_billing_used_ratio:max
  expr: |
    max by (account_type, account, allowance) (
      last_over_time(github_billing_allowance_used_ratio[10m]))
    or allowance:github_billing_used_ratio:max
      and on (account_type, account) account:github_billing_unseen:info

- record: allowance:github_billing_hard_stop:max
  expr: |
    max by (account_type, account, allowance) (
      last_over_time(github_billing_allowance_hard_stop[10m]))
    or allowance:github_billing_hard_stop:max
      and on (account_type, account) account:github_billing_unseen:info

- record: allowance:github_billing_state:max
  expr: |
    max by (account_type, account, allowance) (
      last_over_time(github_billing_allowance_state[10m]))
    or allowance:github_billing_state:max
      and on (account_type, account) account:github_billing_unseen:info

- record: allowance:github_billing_exhaustion_probability:max
  expr: |
    max by (account_type, account, allowance) (
      last_over_time(github_billing_allowance_exhaustion_probability[10m]))
    or allowance:github_billing_exhaustion_probability:max
      and on (account_type, account) account:github_billing_unseen:info

- record: allowance:github_billing_exhaustion_timestamp_seconds:min
  expr: |
    min by (account_type, account, allowance) (
      last_over_time(github_billing_allowance_exhaustion_timestamp_seconds[10m]))
    or allowance:github_billing_exhaustion_timestamp_seconds:min
      and on (account_type, account) account:github_billing_unseen:info

- record: allowance:github_billing_pace_exhaustion_timestamp_seconds:min
  expr: |
    min by (account_type, account, allowance) (
      last_over_time(github_billing_allowance_pace_exhaustion_timestamp_seconds[10m]))
    or allowance:github_billing_pace_exhaustion_timestamp_seconds:min
      and on (account_type, account) account:github_billing_unseen:info

- record: allowance:github_billing_included_usd:max
  expr: |
    max by (account_type, account, allowance) (
      last_over_time(github_billing_allowance_included_usd[10m]))
    or allowance:github_billing_included_usd:max
      and on (account_type, account) account:github_billing_unseen:info

- record: allowance:github_billing_top_consumer_ratio:max
  expr: |
    max by (account_type, account, allowance, organization, repository) (
      last_over_time(github_billing_allowance_top_consumer_ratio[10m]))
    or allowance:github_billing_top_consumer_ratio:max
      and on (account_type, account) account:github_billing_unseen:info

- record: cost_center:github_billing_credit_cap_used_ratio:max
  expr: |
    max by (account_type, account, cost_center) (
      last_over_time(github_billing_cost_center_credit_cap_used_ratio[10m]))
    or cost_center:github_billing_credit_cap_used_ratio:max
      and on (account_type, account) account:github_billing_unseen:info
