apiVersion: 1
providers:
  - name: github-billing
    folder: GitHub billing
    type: file
    options:
      path: /etc/grafana/dashboards
