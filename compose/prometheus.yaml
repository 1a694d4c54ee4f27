global:
  scrape_interval: 10s
  evaluation_interval: 30s

rule_files: [alerts.yaml]

scrape_configs:
  # A service's name resolves to all of its copies, however far it is scaled.
  - job_name: tauflow
    metrics_path: /prometheus
    authorization: {credentials_file: /tmp/read_token}
    dns_sd_configs:
      - {names: [ingest, fit, simulate, aggregate, dashboard], type: A, port: 8080, refresh_interval: 10s}
