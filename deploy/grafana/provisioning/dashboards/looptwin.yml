apiVersion: 1
providers:
  - {name: LoopTwin, type: file, options: {path: /etc/grafana/dashboards}}
