"""Whether the valve sticks, and if not, what else makes the loop swing."""

from dataclasses import dataclass

import numpy as np

from twin.analysis.assess.even_record import EvenRecord
from twin.analysis.assess.features import Findings, cut, examine
from twin.analysis.assess.network import CAUSES, weigh

_LEAST_SAMPLES = 80
_MOST_PIECES = 4
_LEAST_WANDER = 0.0248  # white noise falls below this once in 100 (the Cramér-von Mises distribution)


@dataclass(frozen=True)
class Diagnosis:
    likelihoods: dict[str, float]  # of each of CAUSES
    band: float  # deadband plus stick band in units of OP, if the valve does stick
    samples_a_cycle: float
    evidence: list[str]


def diagnose(record: EvenRecord) -> Diagnosis | None:
    """None if no piece is long enough, or nothing in it moves."""
    if record.op is None:
        return None
    longest = sorted(record.pieces, key=lambda piece: piece.start - piece.stop)[:_MOST_PIECES]
    least = max(_LEAST_SAMPLES, (longest[0].stop - longest[0].start) / 4)
    pieces = [piece for piece in longest if piece.stop - piece.start >= least]
    stretches = [each for piece in pieces for each in cut(record.pv[piece], record.sp[piece], record.op[piece])]
    if not stretches:
        return None
    findings = [examine(stretch) for stretch in stretches]
    weighed = [weigh(found.features) for found in findings]
    table = np.array([[likelihoods[cause] for cause in CAUSES] for likelihoods, _ in weighed])
    sticky = table[:, CAUSES.index("sticky")]
    bands = np.array([share * found.swing for (_, share), found in zip(weighed, findings, strict=True)])
    # A valve that keeps slipping has a band no wider than OP's usual range.
    bands = np.minimum(bands, [1.5 * np.ptp(np.percentile(stretch.op, [10, 90])) for stretch in stretches])
    evidence = _evidence(findings[int(sticky.argmax())])
    plain = sticky > 0.9
    if plain.sum() >= 2 and plain.mean() >= 0.3 and sticky.mean() < 0.7:  # a valve may stick for only part of the day
        table = table[plain]
        evidence.append(f"It shows in {plain.sum()} of the record's {len(plain)} stretches.")
    return Diagnosis(
        dict(zip(CAUSES, table.mean(axis=0).tolist(), strict=True)),
        float(np.median(bands[sticky >= 0.8 * sticky.max()])),
        float(np.median([stretch.period for stretch in stretches])),
        evidence,
    )


def is_untried(record: EvenRecord, harmless: float) -> bool:
    """Whether the loop only rests, so that a stuck valve would leave the same record as a sound one.

    It rests if PV shows nothing but noise, or if its standard deviation is under `harmless`.
    """
    error, pv = record.joined(record.sp - record.pv), record.joined(record.pv)
    # A valve that follows even the noise keeps the summed error from wandering off as a random walk does.
    if (error.cumsum() ** 2).mean() < _LEAST_WANDER * (error @ error):
        return False
    only_noise = abs(pv[1:] @ pv[:-1]) < 3 / np.sqrt(len(pv)) * (pv @ pv)
    return bool(only_noise or pv.std() < harmless)


def _evidence(found: Findings) -> list[str]:
    """The classic signs of stiction that this stretch has."""
    features, signs = found.features, []
    fit = max(found.simulated, found.predicted, key=lambda each: each.improvement)
    if fit.improvement > 0.05:
        gain = 1 - fit.sticky_error / fit.free_error
        signs.append(
            f"A model with a sticking valve leaves {gain:.0%} less of PV unexplained than one with a free valve."
        )
    if features["op.triangularity"] > 0.55:
        signs.append("OP's half cycles are more like triangles than sines: it ramps while the valve stands.")
    if features["pv.squareness"] > 0.4:
        signs.append("PV's half cycles are square: it rests, then jumps.")
    elif features["pv.triangularity"] > 0.55:
        signs.append("PV's half cycles are more like triangles than sines, as a level's are when its valve jumps.")
    third = max(np.hypot(features[f"{name}.third_real"], features[f"{name}.third_imaginary"]) for name in ("pv", "op"))
    if third > 0.08:
        signs.append(f"A third harmonic of {third:.0%} is locked to the cycle, which a linear loop cannot make.")
    return signs
