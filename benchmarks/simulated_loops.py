"""Random control loops with a known fault, recorded as a historian would. They train and test `twin assess`.

Times are in controller periods and signals in % of span. Nothing here is shared with the detector.
"""

from dataclasses import dataclass

import numba
import numpy as np
from scipy.signal import lfilter

KINDS = ("flow", "pressure", "level", "temperature")
FAULTS = ("healthy", "sticky", "aggressive", "disturbed", "sluggish")


@dataclass(frozen=True)
class Loop:
    kind: str
    fault: str
    pv: np.ndarray
    sp: np.ndarray
    op: np.ndarray
    band: float  # deadband plus stick band, % of OP
    dead_time: float  # samples


@numba.njit
def _run(process, controller, valve, master, setpoint, load, offset, noise, grip):
    gain, lag, second_lag, delay, sensor_lag, curvature = process
    kc, reset, rate, low, high, on_error, resolution = controller
    band, jump, restick, stem_lag, speed, lopsided, overshoot = valve
    master_gain, master_reset, master_lag = master
    count = len(setpoint)
    signals = np.zeros((4, count))
    flows = np.zeros(count)
    first = second = measured = integral = slope = held = stem = direction = outer = outer_integral = 0.0
    sensed = lagged = 0.0
    rest = 0
    for k in range(count):
        before = measured
        sensed += (second + offset[k] + noise[k] - sensed) * (1 - np.exp(-1 / sensor_lag))
        measured = (np.floor(sensed / resolution + 0.2) + 0.3) * resolution if resolution else sensed
        outer += (second + offset[k] - setpoint[k] - outer) / master_lag
        outer_integral += outer / master_reset
        sp = -master_gain * (outer + outer_integral) if master_gain else setpoint[k]
        slope += (measured - before - slope) / (1 + rate / 8)
        integral += kc * (sp - measured) / reset
        wanted = integral + kc * (on_error * sp - measured - rate * slope)
        op = min(max(wanted, low), high)
        integral += op - wanted
        force, sliding = op - held, (band - jump) / 2
        way = np.sign(force)
        if abs(force) > (
            sliding if way == direction and rest < restick else sliding + jump * grip[k] * (1 + way * lopsided)
        ):
            held, direction, rest = op - way * sliding, way, 0
        else:
            rest += 1
        lagged += (held - lagged) / (2 + 3 * stem_lag)
        stem += min(max((held + overshoot * (held - lagged) - stem) * (1 - np.exp(-1 / stem_lag)), -speed), speed)
        flows[k] = np.expm1(curvature * stem) / curvature + load[k]
        first += (gain * (flows[k - int(delay)] if k >= delay else 0.0) - first) * (1 - np.exp(-1 / lag))
        second += (first - second) * (1 - np.exp(-1 / second_lag))
        signals[0, k], signals[1, k], signals[2, k], signals[3, k] = measured, sp, op, held
    return signals


class _Dice:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def between(self, low, high):
        return float(np.exp(self.random.uniform(np.log(low), np.log(high))))

    def chance(self, probability):
        return self.random.random() < probability

    def coloured(self, count, memory, order=1):
        values = self.random.normal(size=count)
        for _ in range(order):
            values = _lag(values, memory)
        return values / values.std()

    def steps(self, count, number):
        levels = np.append(0, self.random.normal(size=number))
        return levels[np.searchsorted(np.sort(self.random.integers(0, count, number)), np.arange(count))]

    def wave(self, count, period):
        """What another loop's cycle looks like from here: mostly a sine, else its square wave or triangle, lagged."""
        wander = self.between(0.005, 0.2) * self.coloured(count, period)
        wave = np.sin(2 * np.pi * np.cumsum(1 + wander) / period + self.random.uniform(0, 7))
        if self.chance(0.35):
            wave = np.sign(wave + self.random.uniform(-0.8, 0.8)) if self.chance(0.6) else np.arcsin(wave)
            wave = _lag(wave - wave.mean(), period * self.between(0.04, 0.5))
        wave *= 1 + self.between(0.01, 0.5) * self.coloured(count, 2 * period, 2)
        if self.chance(0.25):  # a second source
            wave += self.between(0.2, 1) * wave.std() * self.wave(count, period * self.between(0.15, 6))
        return wave / (wave.std() + 1e-9)


def _lag(values, memory):
    pole = np.exp(-1 / memory)
    return lfilter([1 - pole], [1, -pole], values)


def _process(kind, dice):
    """Gain, lag, second lag and dead time."""
    gain = dice.between(0.4, 3)
    if kind == "flow":
        return gain, dice.between(0.3, 8), dice.between(0.1, 2), round(dice.between(0.6, 5))
    if kind == "pressure":
        return gain, dice.between(3, 150), dice.between(0.1, 4), round(dice.between(0.6, 6))
    if kind == "level":
        return 1e5 / dice.between(20, 400), 1e5, dice.between(0.2, 6), round(dice.between(0.6, 6))
    lag = dice.between(15, 150)
    return gain, lag, lag * dice.between(0.03, 0.6), round(lag * dice.between(0.05, 1.5))


def _tuning(fault, process, small_lags, dice):
    """Gain, reset, rate, and the period at which the closed loop is most lively. None if the draw does not suit."""
    gain, lag, second_lag, delay = process
    effective = delay + 1 + second_lag / 2 + sum(small_lags)
    slowness = dice.between(1, 8 if fault in ("healthy", "aggressive") else 25)
    wanted = effective * slowness
    if fault == "sluggish":
        wanted = max(effective, min(lag, 200)) * dice.between(8, 30)
    kc = (lag + second_lag / 2 + 0.3 * effective) / (gain * (wanted + effective))
    reset = min(lag + second_lag / 2 + 0.3 * effective, 4 * (wanted + effective))
    reset *= dice.between(0.15, 3) if fault in ("sticky", "aggressive", "disturbed") else dice.between(0.5, 2)
    rate = second_lag * dice.between(0.3, 1) if second_lag > 4 and dice.chance(0.3) else 0.0
    s = 1j * np.geomspace(1e-4, np.pi, 1500)
    loop = kc * (1 + 1 / (reset * s) + rate * s / (1 + rate * s / 8)) * gain * np.exp(-(delay + 0.5) * s)
    for each in (lag, second_lag, *small_lags):
        pole = np.exp(-1 / each)
        loop *= (1 - pole) / (1 - pole * np.exp(-s))
    phase = np.unwrap(np.angle(loop))
    if fault == "aggressive" and dice.chance(0.7):
        boost = dice.between(0.72, 1.15) / abs(loop[np.argmax(phase < -np.pi)])
        loop, kc = boost * loop, boost * kc
    peak = np.abs(1 / (1 + loop)).max()
    stable = phase[np.argmax(np.abs(loop) < 1)] > -np.pi
    if not (peak > 3.5 if fault == "aggressive" else stable and peak < (3.5 if fault == "sticky" else 2.2)):
        return None
    lively = np.abs(1 / (1 + loop)).argmax() if peak > 1.6 else np.argmax(np.abs(loop) < 1)
    return kc, reset, rate, 2 * np.pi / abs(s[lively]), stable


def _record(values, stride, averaged):
    values = values[: len(values) // stride * stride].reshape(-1, stride)
    return values.mean(axis=1) if averaged else values[:, -1]


def _compress(values, tolerance, joined):
    """A historian's exception test: keep a value once it has moved, and hold it or join the kept ones with lines."""
    kept = [0]
    for k, value in enumerate(values):
        if abs(value - values[kept[-1]]) > tolerance:
            kept += [k - 1, k] if joined and kept[-1] < k - 1 else [k]
    every = np.arange(len(values))
    return np.interp(every, kept, values[kept]) if joined else values[kept][np.searchsorted(kept, every, "right") - 1]


def _attempt(kind, fault, dice):
    process = _process(kind, dice)
    stem_lag, sensor_lag = dice.between(0.1, 5), dice.between(0.5, 12) if dice.chance(0.5) else 0.1
    tuning = _tuning(fault, process, (stem_lag, sensor_lag), dice)
    if tuning is None:
        return None
    kc, reset, rate, period, stable = tuning
    band = dice.between(0.5, 6) if fault == "sticky" else dice.between(0.001, 0.02) * dice.chance(0.3)
    jump = band * (0.0 if dice.chance(0.08) else 1.0 if dice.chance(0.2) else dice.random.uniform(0.05, 1.2))
    valve = (band, jump, dice.random.choice([0, 1, 3, 1e9]), stem_lag, dice.between(0.5, 20))
    valve += (dice.random.uniform(-0.6, 0.6) * dice.chance(0.4), dice.between(0.1, 1) * dice.chance(0.15))
    room = (dice.between(2, 20), dice.between(2, 20)) if not stable or dice.chance(0.1) else (45.0, 45.0)
    controller = (kc, reset, rate, -room[0], room[1], float(dice.chance(0.85)), 0.0)
    plant = (*map(float, process), sensor_lag, dice.between(1e-4, 0.04))
    master = (0.0, 1.0, 1.0)
    if kind == "flow" and dice.chance(0.35):  # the slave of a level or temperature loop
        slow = period * dice.between(0.4, 4)
        master = (
            (dice.between(0.3, 3), slow * dice.between(0.7, 3), slow)
            if dice.chance(0.5)
            else (300 / slow, 6 * slow, 300.0 * dice.between(1, 3))
        )
    size = 1.0  # of the PV movement that the other influences are measured against
    if fault == "sticky":
        quiet = np.zeros(int(min(60 * period, 60_000)))
        trial = _run(plant, controller, valve, master, quiet, quiet + 1.3 * band, quiet, quiet, quiet + 1)
        turns = np.diff(trial[3, len(quiet) // 4 :])
        reversals = (np.diff(np.sign(turns[turns != 0])) != 0).sum()
        size = max(trial[0, len(quiet) // 4 :].std(), 0.1 * trial[0].std())
        period = 1.5 * len(quiet) / reversals if reversals >= 3 else 3 * period
    elif fault == "disturbed":
        period *= dice.between(0.4, 20)
    elif fault == "healthy" and dice.chance(0.5):  # recorded far more slowly than it responds
        period *= dice.between(2, 50)
    stride = max(round(period / dice.between(10, 300)), 1)
    samples = int(np.clip(dice.between(4, 50) * period / stride, 150, 3000))
    settling = int(3 * period)
    count = samples * stride + settling
    if count > 300_000:
        return None
    at_period = process[0] / abs((1 + 2j * np.pi * process[1] / period) * (1 + 2j * np.pi * process[2] / period))
    unrest = size * (dice.between(0.02, 1.5) if fault in ("sticky", "disturbed") else 1.0)
    load = unrest / at_period * dice.coloured(count, period * dice.between(0.02, 8), 1 + dice.chance(0.3))
    if dice.chance(0.3):
        load += unrest / at_period * dice.between(0.5, 4) * dice.steps(count, round(dice.between(1, 12)))
    if dice.chance(0.3):  # upsets come in bursts
        load *= np.exp(dice.between(0.2, 1) * dice.coloured(count, period * dice.between(0.5, 5), 2) - 0.5)
    load *= min(1, 8 / load.std())
    offset = unrest * dice.between(0.03, 0.7) * dice.coloured(count, period * dice.between(0.01, 1))
    setpoint = np.zeros(count)
    if master[0]:
        setpoint = unrest * dice.between(0.3, 4) * dice.coloured(count, period * dice.between(0.05, 5))
    elif dice.chance(0.2):
        setpoint = size * dice.between(0.5, 6) * dice.steps(count, round(dice.between(1, 8)))
    elif dice.chance(0.15):
        setpoint = size * dice.between(0.2, 5) * dice.coloured(count, period * dice.between(0.1, 5), 2)
    if fault == "disturbed" or (fault == "sticky" and dice.chance(0.12)):
        wave = size * dice.wave(count, period * (1 if fault == "disturbed" else dice.between(0.2, 5)))
        where = dice.random.random()
        if where < 0.25:
            setpoint += wave
        elif where < 0.7:
            load += wave * min(1 / at_period, 8)
        else:
            offset += wave
    if fault == "sticky":
        load += 1.3 * band
    noise = size * dice.between(0.003, 1.5) * dice.random.standard_t(dice.between(3, 60), count)
    if fault in ("healthy", "sticky") and dice.chance(0.15):  # nothing but sensor noise and the setpoint stir the loop
        load, offset = np.full(count, load.mean()), 0 * offset
    grip = np.abs(1 + dice.between(0.01, 0.4) * dice.coloured(count, period / 2))
    if dice.chance(0.1):  # a coarse transmitter, inside the loop
        controller = (*controller[:-1], size * dice.between(0.1, 1 if fault == "sticky" else 3))
    if fault != "sticky" and dice.chance(0.12):  # trips and switching nearby
        offset += size * dice.between(0.3, 2) * _lag(dice.steps(count, round(dice.between(3, 40))), period / 30)
    pv, sp, op, held = _run(plant, controller, valve, master, setpoint, load, offset, noise, grip)[:, settling:]
    if not np.isfinite(pv).all() or max((op == op.max()).mean(), (op == op.min()).mean()) > 0.5:
        return None
    if fault == "sticky":  # a valve that never slips, or whose band is lost in OP's swings, has shown no fault
        turns = np.diff(held)
        swing = np.median([np.ptp(part) for part in np.array_split(op, max(round(len(op) / period), 1))])
        if (np.diff(np.sign(turns[turns != 0])) != 0).sum() < 4 or band < 0.25 * swing:
            return None
    elif band > 0.05 * op.std():
        return None
    averaged = dice.chance(0.3)
    pv, sp, op = (_record(values, stride, averaged) for values in (pv, sp, op))
    spread = (sp - pv).std()
    if dice.chance(0.08):  # a display filter that the controller does not see
        pv = pv[0] + _lag(pv - pv[0], period / stride * dice.between(0.01, 0.08))
    if dice.chance(0.15):
        pv = pv + spread * dice.between(0.05, 0.6) * dice.random.normal(size=len(pv))
    if dice.chance(0.08):
        pv[dice.random.integers(0, len(pv), 3)] += spread * 4 * dice.random.normal(size=3)
    if dice.chance(0.2):
        step = spread * dice.between(0.05, 1.2)
        pv = np.round(pv / step + dice.random.random()) * step
    if dice.chance(0.15):
        step = op.std() * dice.between(0.02, 0.4)
        op = np.round(op / step) * step
    if dice.chance(0.12):
        share, joined = dice.between(0.05, 0.6), dice.chance(0.6)
        pv, op = _compress(pv, share * spread, joined), _compress(op, share * op.std() / 2, joined)
    if dice.chance(0.15):  # the historian collects the two tags at different moments
        op = np.interp(np.arange(len(op)) + dice.between(0.3, 3) * dice.random.choice([-1, 1]), np.arange(len(op)), op)
    if dice.chance(0.05):  # the setpoint was not recorded
        sp = np.full(len(pv), pv.mean())
    if not (np.ptp(pv) and np.ptp(op)):
        return None
    return Loop(kind, fault, 50 + pv, 50 + sp, 50 + (op if dice.chance(0.5) else -op), band, (process[3] + 1) / stride)


def simulate(seed, kind=None, fault=None):
    """The loop with this seed. Two in five are sticky."""
    dice = _Dice(seed)
    kind = kind or str(dice.random.choice(KINDS, p=[0.4, 0.2, 0.25, 0.15]))
    fault = fault or str(dice.random.choice(FAULTS, p=[0.2, 0.4, 0.12, 0.23, 0.05]))
    while (loop := _attempt(kind, fault, dice)) is None:
        pass
    return loop
