# Only `accounts` is needed; the values that are commented out are the defaults or examples.
# Try it with: github-billing-exporter check --config config.example.yml

accounts:
  - organization: widgets # or `enterprise: SLUG`, or `user: LOGIN`
    # plan: team                          # free, pro, team or enterprise; it says how many minutes are included
    # allowances: {actions_minutes: 3000} # where yours differ from the plan's
    # teams:                              # who owns each repository, for spend by team
    #   repositories: {mobile: ["ios-*", android]}
    #   property: owner                   # a custom property, for the repositories that are not listed
    # budgets:                            # soft budgets of your own, which alert and block nothing
    #   - {name: mobile-team, amount: 500, product: actions, teams: [mobile]}
    # name_users: false                   # true puts people's logins into the metrics, pages and alerts

# Without a credential here, GITHUB_TOKEN is used, then GH_TOKEN.
# github:
#   api_url: https://api.github.com
#   token_file: /run/secrets/github       # or app: {id: 1234, private_key_file: app.pem}
#   timeout: 30s
#   rate_limit_share: 0.5

# alerts:                                 # what needs attention; docs/alerts.md has every threshold
#   budget_warning_ratio: 0.75
#   disabled: [GitHubBillRising]
#   budgets:                              # the first entry that matches a budget applies
#     - {match: [mobile-team], page: false}

# listen: 127.0.0.1:9776
# interval: 15m

# collectors:
#   reports: {enabled: true, interval: 12h} # spend by workflow and user; enterprises only

# limits:                                 # how many of each get series of their own
#   repositories: 200
#   teams: 200
#   users: 100
#   workflows: 100
