# promtool test rules ops/alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: everything is wrong
    interval: 1m
    input_series:
      - {series: 'tauflow_lag{role="ingest"}', values: 0x90}
      - {series: 'tauflow_lag{role="fit"}', values: 0x90}
      - {series: 'tauflow_lag{role="aggregate"}', values: 0x90}
      - {series: tauflow_kafka_up, values: 0x90}
      - {series: tauflow_versions_running, values: 1x90}
      - {series: tauflow_draws_aggregated_total, values: 7x90}
      - {series: tauflow_versions_failed_total, values: 0x5 1x85}
      - {series: tauflow_records_set_aside_total, values: 0x5 1x85}
    alert_rule_test:
      - eval_time: 10m
        alertname: TauflowRoleMissing
        exp_alerts: [{exp_labels: {severity: critical, role: simulate}, exp_annotations: {summary: No simulate service is up}}]
      - eval_time: 10m
        alertname: TauflowKafkaUnreachable
        exp_alerts: [{exp_labels: {severity: critical}, exp_annotations: {summary: Kafka cannot take the records of a service}}]
      - eval_time: 80m
        alertname: TauflowStalled
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A version is running, but no draw has arrived for an hour"}
      - eval_time: 10m
        alertname: TauflowVersionFailed
        exp_alerts: [{exp_labels: {severity: warning}, exp_annotations: {summary: A version failed}}]
      - eval_time: 10m
        alertname: TauflowRecordSetAside
        exp_alerts: [{exp_labels: {severity: warning}, exp_annotations: {summary: A record could not be decoded}}]
  - name: a stall is told an hour after the last draw, as its text says
    interval: 1m
    input_series:
      - {series: tauflow_versions_running, values: 1x200}
      - {series: tauflow_draws_aggregated_total, values: 0+1x70 70x130}
    alert_rule_test:
      - {eval_time: 127m, alertname: TauflowStalled, exp_alerts: []}
      - eval_time: 132m
        alertname: TauflowStalled
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A version is running, but no draw has arrived for an hour"}
  - name: a long run that advances is not stalled
    interval: 1m
    input_series:
      - {series: tauflow_versions_running, values: 1x90}
      - {series: tauflow_draws_aggregated_total, values: 0+1x90}
    alert_rule_test:
      - {eval_time: 80m, alertname: TauflowStalled, exp_alerts: []}
  - name: answers and feeds are told of by name, once however many copies of ingest report them
    interval: 1m
    input_series:
      - {series: 'tauflow_answer_lower{analysis="kidney", instance="a"}', values: -1x9 0.5x80}
      - {series: 'tauflow_answer_lower{analysis="kidney", instance="b"}', values: -1x9 0.5x80}
      - {series: 'tauflow_answer_upper{analysis="kidney"}', values: 3x90}
      - {series: 'tauflow_answer_lower{analysis="memory"}', values: -3x90}
      - {series: 'tauflow_answer_upper{analysis="memory"}', values: 1x9 -0.5x80}
      - {series: 'tauflow_answer_outdated{analysis="kidney"}', values: 1x90}
      - {series: 'tauflow_answer_outdated{analysis="memory"}', values: 1x30 0x60}
      - {series: 'tauflow_dataset_stopped{dataset="registry"}', values: 1x90}
      - {series: 'tauflow_dataset_stopped{dataset="trial"}', values: 0x7 1x1 0x80}
    alert_rule_test:
      - {eval_time: 5m, alertname: TauflowIntervalExcludesZero, exp_alerts: []}
      - eval_time: 15m
        alertname: TauflowIntervalExcludesZero
        exp_alerts:
          - exp_labels: {severity: info, analysis: kidney}
            exp_annotations: {summary: The 95% interval of kidney excludes zero}
          - exp_labels: {severity: info, analysis: memory}
            exp_annotations: {summary: The 95% interval of memory excludes zero}
      - eval_time: 70m
        alertname: TauflowAnswerOutdated
        exp_alerts:
          - exp_labels: {severity: warning, analysis: kidney}
            exp_annotations: {summary: "kidney still gives an earlier answer, as its latest version failed"}
      - eval_time: 9m
        alertname: TauflowFeedStopped
        exp_alerts:
          - exp_labels: {severity: warning, dataset: registry}
            exp_annotations: {summary: The topics of the dataset registry are not being read}
