  # Change both addresses to that of your receiver. It hears when a page ends, and not when a warning does.
  - name: chat
    webhook_configs:
      - {url: 'http://127.0.0.1:5001/', send_resolved: true}
  - name: warnings
    webhook_configs:
      - {url: 'http://127.0.0.1:5001/', send_resolved: false}
