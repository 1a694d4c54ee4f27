# tauflow's five roles, against a Kafka cluster that you already have. See docs/operations.md.
apiVersion: v1
kind: ConfigMap
metadata:
  name: tauflow
data:
  TAUFLOW_KAFKA: kafka:9092
  TAUFLOW_KAFKA_CONFIG: /etc/tauflow/client.properties
  TAUFLOW_PARTITIONS: "12"
  TAUFLOW_HOST: 0.0.0.0
  TAUFLOW_PORT: "8080"
  TAUFLOW_INGEST_URL: http://tauflow-ingest:8080
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tauflow-ingest
spec:
  replicas: 1
  selector:
    matchLabels: {app: tauflow, role: ingest}
  template:
    metadata:
      labels: {app: tauflow, role: ingest}
    spec:
      # A Service named tauflow would otherwise set TAUFLOW_PORT.
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: tauflow
          image: tauflow:0.4.0
          args: [serve, --role, ingest]
          envFrom: [{configMapRef: {name: tauflow}}, {secretRef: {name: tauflow-tokens}}]
          ports: [{name: http, containerPort: 8080}]
          startupProbe: {httpGet: {path: /health/liveness, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/liveness, port: http}, timeoutSeconds: 10}
          readinessProbe: {httpGet: {path: /health/readiness, port: http}, timeoutSeconds: 10}
          resources: {requests: {cpu: 500m, memory: 4Gi}, limits: {memory: 4Gi}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}, {name: kafka, mountPath: /etc/tauflow, readOnly: true}]
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 32Gi}}
        - {name: kafka, secret: {secretName: tauflow-kafka-ingest}}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tauflow-fit
spec:
  replicas: 2
  selector:
    matchLabels: {app: tauflow, role: fit}
  template:
    metadata:
      labels: {app: tauflow, role: fit}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: tauflow
          image: tauflow:0.4.0
          args: [serve, --role, fit, --threads, "2"]
          envFrom: [{configMapRef: {name: tauflow}}, {secretRef: {name: tauflow-tokens}}]
          ports: [{name: http, containerPort: 8080}]
          startupProbe: {httpGet: {path: /health/liveness, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/liveness, port: http}, timeoutSeconds: 10}
          readinessProbe: {httpGet: {path: /health/readiness, port: http}, timeoutSeconds: 10}
          resources: {requests: {cpu: "2", memory: 4Gi}, limits: {memory: 4Gi}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}, {name: kafka, mountPath: /etc/tauflow, readOnly: true}]
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 64Mi}}
        - {name: kafka, secret: {secretName: tauflow-kafka-fit}}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tauflow-simulate
spec:
  replicas: 2
  selector:
    matchLabels: {app: tauflow, role: simulate}
  template:
    metadata:
      labels: {app: tauflow, role: simulate}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: tauflow
          image: tauflow:0.4.0
          args: [serve, --role, simulate, --threads, "2"]
          envFrom: [{configMapRef: {name: tauflow}}, {secretRef: {name: tauflow-tokens}}]
          ports: [{name: http, containerPort: 8080}]
          startupProbe: {httpGet: {path: /health/liveness, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/liveness, port: http}, timeoutSeconds: 10}
          readinessProbe: {httpGet: {path: /health/readiness, port: http}, timeoutSeconds: 10}
          resources: {requests: {cpu: "2", memory: 2Gi}, limits: {memory: 2Gi}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}, {name: kafka, mountPath: /etc/tauflow, readOnly: true}]
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 64Mi}}
        - {name: kafka, secret: {secretName: tauflow-kafka-simulate}}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tauflow-aggregate
spec:
  replicas: 1
  selector:
    matchLabels: {app: tauflow, role: aggregate}
  template:
    metadata:
      labels: {app: tauflow, role: aggregate}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: tauflow
          image: tauflow:0.4.0
          args: [serve, --role, aggregate]
          envFrom: [{configMapRef: {name: tauflow}}, {secretRef: {name: tauflow-tokens}}]
          ports: [{name: http, containerPort: 8080}]
          startupProbe: {httpGet: {path: /health/liveness, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/liveness, port: http}, timeoutSeconds: 10}
          readinessProbe: {httpGet: {path: /health/readiness, port: http}, timeoutSeconds: 10}
          resources: {requests: {cpu: 500m, memory: 2Gi}, limits: {memory: 2Gi}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}, {name: kafka, mountPath: /etc/tauflow, readOnly: true}]
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 64Mi}}
        - {name: kafka, secret: {secretName: tauflow-kafka-aggregate}}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: tauflow-dashboard
spec:
  replicas: 1
  selector:
    matchLabels: {app: tauflow, role: dashboard}
  template:
    metadata:
      labels: {app: tauflow, role: dashboard}
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: tauflow
          image: tauflow:0.4.0
          args: [serve, --role, dashboard]
          envFrom: [{configMapRef: {name: tauflow}}, {secretRef: {name: tauflow-tokens}}]
          ports: [{name: http, containerPort: 8080}]
          startupProbe: {httpGet: {path: /health/liveness, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/liveness, port: http}, timeoutSeconds: 10}
          readinessProbe: {httpGet: {path: /health/readiness, port: http}, timeoutSeconds: 10}
          resources: {requests: {cpu: 250m, memory: 1Gi}, limits: {memory: 1Gi}}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts: [{name: tmp, mountPath: /tmp}, {name: kafka, mountPath: /etc/tauflow, readOnly: true}]
      volumes:
        - {name: tmp, emptyDir: {sizeLimit: 32Gi}}
        - {name: kafka, secret: {secretName: tauflow-kafka-dashboard}}
---
apiVersion: v1
kind: Service
metadata:
  name: tauflow-ingest
spec:
  selector: {app: tauflow, role: ingest}
  ports: [{name: http, port: 8080, targetPort: http}]
---
apiVersion: v1
kind: Service
metadata:
  name: tauflow-dashboard
spec:
  selector: {app: tauflow, role: dashboard}
  ports: [{name: http, port: 8080, targetPort: http}]
