# ../prometheus/prometheus.yml, with the names of the Compose services for addresses.
global:
  scrape_interval: 30s
  evaluation_interval: 30s

rule_files: [alerts.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  - job_name: github-billing-exporter
    static_configs:
      - targets: ["exporter:9776"]
