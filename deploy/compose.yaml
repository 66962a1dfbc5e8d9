# The demo plant with Prometheus and Grafana: docker compose -f deploy/compose.yaml up --build
# Anyone who reaches these ports may do anything, so they are published on loopback only.
name: looptwin

services:
  looptwin:
    build: {context: .., dockerfile: deploy/Dockerfile}
    command: [serve, demo, --host, 0.0.0.0, --advertise, localhost, --data-dir, /var/lib/looptwin,
              --insecure, --anonymous, engineer]
    ports: ["127.0.0.1:4840:4840", "127.0.0.1:9840:9840"]
    volumes: ["looptwin:/var/lib/looptwin"]
    shm_size: 256mb  # two copies of the process image
    ulimits: {nice: 30}  # lets the scan go before the server
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 90s
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/looptwin.json
    ports: ["127.0.0.1:3000:3000"]
    volumes: ["./grafana/provisioning:/etc/grafana/provisioning:ro", "./grafana/dashboards:/etc/grafana/dashboards:ro"]
    depends_on: [prometheus]
    restart: unless-stopped

volumes:
  looptwin:
  prometheus:
