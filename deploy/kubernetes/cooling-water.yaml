# One plant area. For another, copy this file, replace the area's name throughout, and put in its plant file.
apiVersion: v1
kind: ConfigMap
metadata:
  name: cooling-water
data:
  plant.yaml: |
    name: Cooling water
    twins:
      line: {model: flow_line, valve: 45}
    tags:
      FT-101: {description: Water flow, unit: gal/min, range: [0, 20], source: line.flow}
      FV-101: {target: line.valve, fail: closed}
      FIC-101:
        pv: FT-101
        output: FV-101
        period: 1 s
        mode: auto
        setpoint: 5
        algorithms:
          pid: {gain: 0.6, reset: 4.3 s, action: reverse}
---
# One claim, not a template: a second replica would get a volume of its own from a template, and then drive the same
# valves. This one can be mounted by a single pod, so a second replica never starts.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: cooling-water
spec:
  accessModes: [ReadWriteOncePod]
  resources:
    requests: {storage: 5Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: cooling-water
  labels: &labels {app.kubernetes.io/name: looptwin, app.kubernetes.io/instance: cooling-water}
spec:
  clusterIP: None
  selector: *labels
  ports:
    - {name: opcua, port: 4840}
    - {name: http, port: 9840}
---
# A StatefulSet, unlike a Deployment, starts no pod until the one before it is known to have gone.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: cooling-water
  labels: &labels {app.kubernetes.io/name: looptwin, app.kubernetes.io/instance: cooling-water}
spec:
  replicas: 1
  serviceName: cooling-water
  selector:
    matchLabels: *labels
  template:
    metadata:
      labels: *labels
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9840"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 90
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: looptwin
          image: looptwin:0.1.0  # push the image to your registry, and name it here
          args: [serve, /etc/looptwin/plant.yaml, --host, 0.0.0.0, --advertise, cooling-water, --advertise, localhost,
                 --data-dir, /var/lib/looptwin]
          ports:
            - {name: opcua, containerPort: 4840}
            - {name: http, containerPort: 9840}
          startupProbe:
            httpGet: {path: /ready, port: http}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /ready, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          resources:  # no limit on CPU: throttling would make scans late
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: plant, mountPath: /etc/looptwin, readOnly: true}
            - {name: data, mountPath: /var/lib/looptwin}
            - {name: process-image, mountPath: /dev/shm}
      volumes:
        - name: plant
          configMap: {name: cooling-water}
        - name: data
          persistentVolumeClaim: {claimName: cooling-water}
        - name: process-image
          emptyDir: {medium: Memory, sizeLimit: 256Mi}
