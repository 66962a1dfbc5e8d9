version: 1
name: Decoupling
description: The two compositions of Wood and Berry's methanol column, with and without decouplers
scan: 2 s

# Their model, with a flow of 1 lb/min taken as 100 % of a valve:
#   top    = 12.8 e^(−s)/(16.7 s + 1) reflux − 18.9 e^(−3s)/(21 s + 1) steam      (minutes)
#   bottom = 6.6 e^(−7s)/(10.9 s + 1) reflux − 19.4 e^(−3s)/(14.4 s + 1) steam
twins:
  top:
    model: transfer_function
    output: 96
    gain: 0.128
    lag: 16.7 min
    dead_time: 1 min
    disturbance: bottom.input
    disturbance_gain: -0.189
    disturbance_lag: 21 min
    disturbance_dead_time: 3 min
  bottom:
    model: transfer_function
    output: 2
    gain: -0.194
    lag: 14.4 min
    dead_time: 3 min
    disturbance: top.input
    disturbance_gain: 0.066
    disturbance_lag: 10.9 min
    disturbance_dead_time: 7 min

tags:
  AT-101: {description: Methanol at the top, range: [90, 100], source: top.output, alarms: {low: 94}}
  AV-101: {description: Reflux valve, target: top.input, fail: open}
  AIC-101:
    description: Top composition control
    pv: AT-101
    output: AV-101
    mode: auto
    setpoint: 96
    algorithm: decoupled
    algorithms:
      pid: {gain: 3.75, reset: 8.29 min}
      decoupled:
        law: pid
        gain: 3.75
        reset: 8.29 min
        # A decoupler is feedforward from the other loop's valve.
        feedforward: {signal: AV-102, gain: 1.477, lead: 16.7 min, lag: 21 min, dead_time: 2 min}
  AT-102: {description: Methanol at the bottom, range: [0, 10], source: bottom.output, alarms: {high: 4}}
  AV-102: {description: Steam valve, target: bottom.input, fail: closed}
  AIC-102:
    description: Bottom composition control
    pv: AT-102
    output: AV-102
    mode: auto
    setpoint: 2
    algorithm: decoupled
    algorithms:
      pid: {gain: 0.75, reset: 23.6 min, action: direct}
      decoupled:
        law: pid
        gain: 0.75
        reset: 23.6 min
        action: direct
        feedforward: {signal: AV-101, gain: 0.34, lead: 14.4 min, lag: 10.9 min, dead_time: 4 min}

scenarios:
  interaction:
    description: What a change of the top's setpoint does to the bottom
    duration: 120 min
    loop: AIC-102
    record: [AT-101.PV]
    variants:
      pid: {AIC-101: pid, AIC-102: pid}
      decoupled: {AIC-101: decoupled, AIC-102: decoupled}
    events:
      - {at: 5 min, name: Purer top, set: {AIC-101.SP: 96.75}}
