# Prometheus beside the exporter and Alertmanager on one host.
global:
  # A scrape reads the exporter's last snapshot and never calls GitHub.
  scrape_interval: 30s
  evaluation_interval: 30s

rule_files: [alerts.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["127.0.0.1:9093"]

scrape_configs:
  - job_name: github-billing-exporter
    static_configs:
      - targets: ["127.0.0.1:9776"]
