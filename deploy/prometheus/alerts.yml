# These are for those who maintain the plant. Operators' alarms are evaluated in the scan, and need no Prometheus.
groups:
  - name: looptwin-baselines
    interval: 4m
    rules:
      - record: tag:looptwin_adaptive_parameter:avg5m
        expr: avg_over_time(looptwin_adaptive_parameter{parameter=~"friction|heat_loss"}[5m])
      # Both vary with the operating point, so "usual" is the high end of the last week, less the last hour.
      - record: tag:looptwin_adaptive_parameter:usual
        expr: quantile_over_time(0.9, tag:looptwin_adaptive_parameter:avg5m[7d] offset 1h)

  - name: looptwin-process
    rules:
      - alert: LinePlugging
        expr: looptwin_adaptive_parameter{parameter="friction"} / (tag:looptwin_adaptive_parameter:usual > 0) > 2
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.tag }}: friction is {{ $value | printf "%.1f" }} times the usual. Check filters and hand valves.'
      - alert: HeatLossHigh
        expr: looptwin_adaptive_parameter{parameter="heat_loss"} / (tag:looptwin_adaptive_parameter:usual > 0) > 1.5
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.tag }}: heat loss is {{ $value | printf "%.1f" }} times the usual. Check insulation and traps.'
      - alert: LoopOscillating
        expr: looptwin_loop_finding{finding="oscillating"} == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.tag }} oscillates. Check its valve, its tuning and the loops upstream."
      - alert: ValveStiction
        expr: looptwin_loop_finding{finding="stiction"} == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The valve of {{ $labels.tag }} sticks. Retuning will not cure it."
      - alert: LoopInManual
        expr: looptwin_loop_mode == 0
        for: 1h
        labels: {severity: info}
        annotations:
          summary: "{{ $labels.tag }} has been in Manual for an hour."
      - alert: LoopShed
        expr: looptwin_loop_actual_mode == 0 and looptwin_loop_mode != 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.tag }} has shed to Manual. Check its measurements."

  - name: looptwin-server
    rules:
      - alert: DeviceDown
        expr: looptwin_device_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The device {{ $labels.device }} does not answer."
      - alert: WorkerFailing
        expr: looptwin_worker_fault == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The worker {{ $labels.worker }} fails or hangs."
      # A run that is sped up skips scans whenever it asks for more than the machine has, which does no harm.
      - alert: ScanOverruns
        expr: increase(looptwin_scan_overruns_total[5m]) > 3 and looptwin_simulation_speed_ratio <= 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps skipping scans. Give it more CPU, or split the plant."
      - alert: ScanStalled
        expr: looptwin_scan_stalled == 1
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "The scan of {{ $labels.instance }} has stalled: no loop is in control."
      - alert: StoreFailing
        expr: looptwin_store_failing == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot store history or state. Check its disk."
      - alert: LoopTwinDown
        expr: up{job="looptwin"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped."
