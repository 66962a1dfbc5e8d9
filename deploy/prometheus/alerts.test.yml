# promtool test rules deploy/prometheus/alerts.test.yml
# Each case has a series that must fire, and one like it that must not.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: Friction and heat loss against their own past
    interval: 1m
    input_series:
      - {series: 'looptwin_adaptive_parameter{tag="FIC-101",parameter="friction"}', values: 2x180 20x30}
      # This line ran at a low flow before, where friction is higher, and returns to it.
      - {series: 'looptwin_adaptive_parameter{tag="FIC-203",parameter="friction"}', values: 3x60 1x119 3x30}
      - {series: 'looptwin_adaptive_parameter{tag="TIC-201",parameter="heat_loss"}', values: 4x180 8x30}
      - {series: 'looptwin_adaptive_parameter{tag="TIC-211",parameter="heat_loss"}', values: 4x180 5x30}
    alert_rule_test:
      - {eval_time: 185m, alertname: LinePlugging, exp_alerts: []}
      - eval_time: 200m
        alertname: LinePlugging
        exp_alerts:
          - exp_labels: {tag: FIC-101, parameter: friction, severity: warning}
            exp_annotations: {summary: "FIC-101: friction is 10.0 times the usual. Check filters and hand valves."}
      - eval_time: 200m
        alertname: HeatLossHigh
        exp_alerts:
          - exp_labels: {tag: TIC-201, parameter: heat_loss, severity: warning}
            exp_annotations: {summary: "TIC-201: heat loss is 2.0 times the usual. Check insulation and traps."}

  - name: Findings that last
    interval: 1m
    input_series:
      - {series: 'looptwin_loop_finding{tag="FIC-101",finding="oscillating"}', values: 1x20}
      - {series: 'looptwin_loop_finding{tag="FIC-101",finding="stiction"}', values: 1x20}
      - {series: 'looptwin_loop_finding{tag="FIC-203",finding="oscillating"}', values: 0x14 1x5}
      - {series: 'looptwin_loop_finding{tag="FIC-203",finding="stiction"}', values: 0x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: LoopOscillating
        exp_alerts:
          - exp_labels: {tag: FIC-101, finding: oscillating, severity: warning}
            exp_annotations: {summary: "FIC-101 oscillates. Check its valve, its tuning and the loops upstream."}
      - eval_time: 20m
        alertname: ValveStiction
        exp_alerts:
          - exp_labels: {tag: FIC-101, finding: stiction, severity: warning}
            exp_annotations: {summary: The valve of FIC-101 sticks. Retuning will not cure it.}

  - name: Manual by choice, and by shedding
    interval: 1m
    input_series:
      - {series: 'looptwin_loop_mode{tag="FIC-101"}', values: 0x70}
      - {series: 'looptwin_loop_actual_mode{tag="FIC-101"}', values: 0x70}
      - {series: 'looptwin_loop_mode{tag="FIC-203"}', values: 1x70}
      - {series: 'looptwin_loop_actual_mode{tag="FIC-203"}', values: 1x60 0x9}
    alert_rule_test:
      - eval_time: 65m
        alertname: LoopInManual
        exp_alerts:
          - exp_labels: {tag: FIC-101, severity: info}
            exp_annotations: {summary: FIC-101 has been in Manual for an hour.}
      - eval_time: 65m
        alertname: LoopShed
        exp_alerts:
          - exp_labels: {tag: FIC-203, severity: critical}
            exp_annotations: {summary: FIC-203 has shed to Manual. Check its measurements.}

  - name: Overruns, but not from one stall or a run that is sped up
    interval: 1m
    input_series:
      - {series: 'looptwin_scan_overruns_total{instance="busy"}', values: 0+5x15}
      - {series: 'looptwin_simulation_speed_ratio{instance="busy"}', values: 1x15}
      - {series: 'looptwin_scan_overruns_total{instance="once"}', values: 0x9 20x5}
      - {series: 'looptwin_simulation_speed_ratio{instance="once"}', values: 1x15}
      - {series: 'looptwin_scan_overruns_total{instance="fast"}', values: 0+500x15}
      - {series: 'looptwin_simulation_speed_ratio{instance="fast"}', values: 1000x15}
    alert_rule_test:
      - eval_time: 14m
        alertname: ScanOverruns
        exp_alerts:
          - exp_labels: {instance: busy, severity: warning}
            exp_annotations: {summary: "busy keeps skipping scans. Give it more CPU, or split the plant."}

  - name: Parts that fail
    interval: 1m
    input_series:
      - {series: 'looptwin_device_up{device="plc"}', values: 1 0x9}
      - {series: 'looptwin_device_up{device="analyser"}', values: 1x10}
      - {series: 'looptwin_worker_fault{worker="dmc"}', values: 0 1x9}
      - {series: 'looptwin_worker_fault{worker="schedule"}', values: 0x10}
      - {series: 'looptwin_scan_stalled{instance="a"}', values: 0 1x9}
      - {series: 'looptwin_scan_stalled{instance="b"}', values: 0x10}
      - {series: 'looptwin_store_failing{instance="a"}', values: 0 1x9}
      - {series: 'looptwin_store_failing{instance="b"}', values: 0x10}
      - {series: 'up{job="looptwin",instance="c"}', values: 1 0x9}
      - {series: 'up{job="other",instance="d"}', values: 0x10}
    alert_rule_test:
      - eval_time: 10m
        alertname: DeviceDown
        exp_alerts:
          - exp_labels: {device: plc, severity: critical}
            exp_annotations: {summary: The device plc does not answer.}
      - eval_time: 10m
        alertname: WorkerFailing
        exp_alerts:
          - exp_labels: {worker: dmc, severity: warning}
            exp_annotations: {summary: The worker dmc fails or hangs.}
      - eval_time: 10m
        alertname: ScanStalled
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations: {summary: "The scan of a has stalled: no loop is in control."}
      - eval_time: 10m
        alertname: StoreFailing
        exp_alerts:
          - exp_labels: {instance: a, severity: warning}
            exp_annotations: {summary: a cannot store history or state. Check its disk.}
      - eval_time: 10m
        alertname: LoopTwinDown
        exp_alerts:
          - exp_labels: {job: looptwin, instance: c, severity: critical}
            exp_annotations: {summary: c cannot be scraped.}
