# Prometheus alert rules. The runbook in docs/operations.md has an entry for each.
groups:
  - name: tauflow
    rules:
      - alert: TauflowRoleMissing
        expr: >-
          absent(tauflow_lag{role="ingest"}) or absent(tauflow_lag{role="fit"})
          or absent(tauflow_lag{role="simulate"}) or absent(tauflow_lag{role="aggregate"})
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "No {{ $labels.role }} service is up"}
      - alert: TauflowKafkaUnreachable
        expr: tauflow_kafka_up == 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "Kafka cannot take the records of a service"}
      - alert: TauflowStalled
        expr: max(tauflow_versions_running) > 0 and sum(increase(tauflow_draws_aggregated_total[5m])) == 0
        for: 55m
        labels: {severity: warning}
        annotations: {summary: "A version is running, but no draw has arrived for an hour"}
      - alert: TauflowVersionFailed
        expr: sum(increase(tauflow_versions_failed_total[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "A version failed"}
      - alert: TauflowRecordSetAside
        expr: sum(increase(tauflow_records_set_aside_total[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "A record could not be decoded"}
