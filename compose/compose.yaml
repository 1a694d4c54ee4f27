# Kafka, each service, Prometheus and Grafana. See docs/operations.md.
#   export TAUFLOW_WRITE_TOKEN=$(openssl rand -hex 24) TAUFLOW_READ_TOKEN=$(openssl rand -hex 24)
#   export GRAFANA_PASSWORD=$(openssl rand -hex 12)
#   docker compose -p tauflow -f compose/compose.yaml up --build --scale simulate=3
# With POSTGRES_PASSWORD set, --profile debezium adds PostgreSQL and Kafka Connect. See docs/postgresql.md.
# None of this has been run in containers.

x-environment: &environment
  TAUFLOW_KAFKA: kafka:9092
  TAUFLOW_PARTITIONS: "12"
  TAUFLOW_HOST: 0.0.0.0
  TAUFLOW_PORT: "8080"
  TAUFLOW_READ_TOKEN: ${TAUFLOW_READ_TOKEN:?set it to a long random text}
  TAUFLOW_WRITE_TOKEN: ${TAUFLOW_WRITE_TOKEN:?set it to another}

x-service: &service
  build: {context: .., dockerfile: compose/Dockerfile}
  environment: *environment
  depends_on: {kafka: {condition: service_healthy}}
  networks: [pipeline, metrics]
  restart: unless-stopped
  read_only: true
  tmpfs: ["/tmp:size=64m"]
  cap_drop: [ALL]

# Uploads of up to 4 GiB wait in /tmp, so there it is on disk and not in memory.
x-takes-uploads: &takes-uploads
  <<: *service
  tmpfs: []
  volumes: [/tmp]

services:
  # It has no password, so it publishes no port, and only the five services and the debezium profile share its network.
  kafka:
    image: apache/kafka:4.1.0
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: [kafka:/var/lib/kafka/data]
    networks: [pipeline]
    restart: unless-stopped
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "localhost:9092"]
      interval: 10s
      timeout: 10s
      retries: 12

  ingest:
    <<: *takes-uploads
    command: [serve, --role, ingest]
    environment:
      <<: *environment
      TAUFLOW_FEED_TOPICS: 'clinic\..*'
    ports: ["127.0.0.1:8081:8080"]

  fit:
    <<: *service
    command: [serve, --role, fit]

  simulate:
    <<: *service
    command: [serve, --role, simulate]

  aggregate:
    <<: *service
    command: [serve, --role, aggregate]

  dashboard:
    <<: *takes-uploads
    command: [serve, --role, dashboard]
    environment:
      <<: *environment
      TAUFLOW_INGEST_URL: http://ingest:8080
    ports: ["127.0.0.1:8080:8080"]

  postgres:
    profiles: [debezium]
    image: postgres:15
    command: [postgres, -c, wal_level=logical]
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    volumes: [postgres:/var/lib/postgresql/data]
    networks: [pipeline]
    restart: unless-stopped

  # Its API has no password either, so it publishes no port. Once the dataset is defined, start the connector with:
  #   docker compose -p tauflow exec connect curl -X PUT -H 'Content-Type: application/json' \
  #     -d @/debezium.json http://connect:8083/connectors/clinic/config
  connect:
    profiles: [debezium]
    image: quay.io/debezium/connect:3.7
    environment:
      BOOTSTRAP_SERVERS: kafka:9092
      GROUP_ID: connect
      CONFIG_STORAGE_TOPIC: connect.configs
      OFFSET_STORAGE_TOPIC: connect.offsets
      STATUS_STORAGE_TOPIC: connect.statuses
      CONNECT_CONFIG_PROVIDERS: env
      CONNECT_CONFIG_PROVIDERS_ENV_CLASS: org.apache.kafka.common.config.provider.EnvVarConfigProvider
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-}
    volumes: [./debezium.json:/debezium.json:ro]
    depends_on: {kafka: {condition: service_healthy}, postgres: {condition: service_started}}
    networks: [pipeline]
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v2.53.0
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ../ops/alerts.yaml:/etc/prometheus/alerts.yaml:ro
    environment:
      TAUFLOW_READ_TOKEN: ${TAUFLOW_READ_TOKEN}
    # Prometheus takes a token only from a file.
    entrypoint:
      - sh
      - -c
      - printenv TAUFLOW_READ_TOKEN >/tmp/read_token && exec prometheus --config.file=/etc/prometheus/prometheus.yml
    networks: [metrics]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it for the user admin}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/prometheus.yaml:ro
      - ./grafana/boards.yaml:/etc/grafana/provisioning/dashboards/boards.yaml:ro
      - ./grafana/boards:/etc/grafana/boards:ro
    ports: ["127.0.0.1:3000:3000"]
    networks: [metrics]
    restart: unless-stopped

networks:
  pipeline: {internal: true}
  metrics: {}

volumes:
  kafka: {}
  postgres: {}
