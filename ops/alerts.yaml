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
  - name: tauflow-answers
    rules:
      - alert: TauflowFeedStopped
        expr: max by (dataset) (tauflow_dataset_stopped) == 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "The topics of the dataset {{ $labels.dataset }} are not being read"}
      - alert: TauflowAnswerOutdated
        expr: max by (analysis) (tauflow_answer_outdated) == 1
        for: 1h
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.analysis }} still gives an earlier answer, as its latest version failed"}
      # A prompt to read the report, and not a test: over many versions it fires by chance more than 5% of the time.
      - alert: TauflowIntervalExcludesZero
        expr: max by (analysis) (tauflow_answer_lower) > 0 or min by (analysis) (tauflow_answer_upper) < 0
        labels: {severity: info}
        annotations: {summary: "The 95% interval of {{ $labels.analysis }} excludes zero"}
