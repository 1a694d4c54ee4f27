apiVersion: 1
providers:
  - {name: tauflow, type: file, options: {path: /etc/grafana/boards}}
