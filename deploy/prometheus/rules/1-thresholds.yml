# THRESHOLDS. Change the number inside vector() and reload Prometheus.

# The share of a dollar budget that warns, and that pages.
- record: github_billing:threshold:budget_warning_ratio
  expr: vector(0.75)
- record: github_billing:threshold:budget_critical_ratio
  expr: vector(0.90)

# That page is left out while the chance of an overrun is under this. With 0 it is always sent.
- record: github_billing:threshold:budget_critical_probability
  expr: vector(0.10)

# A forecast warns from the first chance of running out, and goes on until the chance is under the second.
- record: github_billing:threshold:forecast_probability
  expr: vector(0.70)
- record: github_billing:threshold:forecast_clear_probability
  expr: vector(0.20)

# A forecast counts once this share is used, or once the day it runs out is this near.
- record: github_billing:threshold:forecast_used_ratio
  expr: vector(0.10)
- record: github_billing:threshold:forecast_days
  expr: vector(14)

# A hard stop pages when it is this many days away.
- record: github_billing:threshold:hard_stop_days
  expr: vector(2)

# The same for the $0 hard stop that follows an allowance. Write vector(31) to page on any forecast.
- record: github_billing:threshold:allowance_stop_days
  expr: github_billing:threshold:hard_stop_days

# The share of an allowance that alerts where the chance of running out is unknown.
- record: github_billing:threshold:allowance_ratio
  expr: vector(0.90)

# The share of a cost center's cap on AI credits that warns.
- record: github_billing:threshold:cost_center_cap_ratio
  expr: vector(0.90)

# A spike is this many times a busy day, and this many dollars more.
- record: github_billing:threshold:spike_factor
  expr: vector(2)
- record: github_billing:threshold:spike_usd
  expr: vector(50)

# The share of licences in use that warns.
- record: github_billing:threshold:licenses_ratio
  expr: vector(0.90)

# The number of exhausted per-user budgets that warns.
- record: github_billing:threshold:exhausted_users
  expr: vector(1)

# Data is stale after this many polls' time, but not under these minutes.
- record: github_billing:threshold:stale_polls
  expr: vector(3)
- record: github_billing:threshold:stale_minutes
  expr: vector(45)

# Stale usage or budgets page once they are this many hours old.
- record: github_billing:threshold:stale_critical_hours
  expr: vector(6)

# Usage is late after this many days without any.
- record: github_billing:threshold:usage_late_days
  expr: vector(2)

# Totals disagree beyond both these dollars and this share of net spend.
- record: github_billing:threshold:disagreement_usd
  expr: vector(5)
- record: github_billing:threshold:disagreement_ratio
  expr: vector(0.01)

# The days of notice before a token expires.
- record: github_billing:threshold:token_days
  expr: vector(7)
