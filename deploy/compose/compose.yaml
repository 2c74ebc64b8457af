# Demo data:  docker compose up --build
# Your own:   GITHUB_TOKEN=… EXPORTER_ARGS='--org widgets' docker compose up --build
# From files in ./exporter:  EXPORTER_ARGS='--config config.yml --token-file token' docker compose up --build
# See docs/deployment.md.
name: github-billing

x-service: &service
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  exporter:
    <<: *service
    build:
      context: ../..
      dockerfile: deploy/Dockerfile
    command: ${EXPORTER_ARGS:---demo}
    environment:
      GITHUB_TOKEN: ${GITHUB_TOKEN:-}
    # Relative paths in the arguments name files of ./exporter.
    working_dir: /etc/github-billing-exporter
    volumes:
      - ./exporter:/etc/github-billing-exporter:ro
    read_only: true
    ports: ["127.0.0.1:9776:9776"]

  prometheus:
    <<: *service
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      # Long enough to compare a month with the same one a year before.
      - --storage.tsdb.retention.time=400d
      - --web.external-url=http://127.0.0.1:9090
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ../prometheus/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

  alertmanager:
    <<: *service
    image: prom/alertmanager:v0.28.1
    command:
      - --config.file=/etc/alertmanager/alertmanager.yml
      - --storage.path=/alertmanager
      - --cluster.listen-address=
      - --web.external-url=http://127.0.0.1:9093
    volumes:
      - ../alertmanager/alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro
      # May be empty: a secret is read only when a notification is sent.
      - ./secrets:/etc/alertmanager/secrets:ro
      - alertmanager:/alertmanager
    ports: ["127.0.0.1:9093:9093"]

  grafana:
    <<: *service
    image: grafana/grafana:13.2.3
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/budget-burn.json
    volumes:
      - ./grafana/datasource.yml:/etc/grafana/provisioning/datasources/prometheus.yml:ro
      - ./grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/github-billing.yml:ro
      # One by one, as Grafana would take the JSON under dashboards/src for dashboards too.
      - ../../dashboards/budget-burn.json:/etc/grafana/dashboards/budget-burn.json:ro
      - ../../dashboards/health.json:/etc/grafana/dashboards/health.json:ro
      - ../../dashboards/products.json:/etc/grafana/dashboards/products.json:ro
      - ../../dashboards/spend.json:/etc/grafana/dashboards/spend.json:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]

volumes:
  prometheus:
  alertmanager:
  grafana:
