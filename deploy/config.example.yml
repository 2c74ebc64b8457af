# Only `accounts` is needed; the values that are commented out are the defaults or examples.
# Try it with: github-billing-exporter check --config config.example.yml

accounts:
  - organization: widgets # or `enterprise: SLUG`, or `user: LOGIN`
    # plan: team                          # free, pro, team or enterprise
    # allowances: {actions_minutes: 3000} # where yours differ from the plan's
    # budgets:                            # soft budgets of your own, beside GitHub's
    #   - {name: mobile-team, amount: 500, product: actions, repositories: ["ios-*", android]}

# Without a credential here, GITHUB_TOKEN is used, then GH_TOKEN.
# github:
#   api_url: https://api.github.com
#   token_file: /run/secrets/github       # or app: {id: 1234, private_key_file: app.pem}
#   timeout: 30s
#   rate_limit_share: 0.5

# listen: 127.0.0.1:9776
# interval: 15m

# collectors:
#   reports: {enabled: true, interval: 12h} # spend by workflow and user; enterprises only

# limits:
#   repositories: 200
#   users: 100
#   workflows: 100
