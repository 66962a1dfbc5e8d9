"""Train the weights of `twin assess` on simulated loops: python benchmarks/train_assessment.py

Run it after any change to the features. It reads no plant data.
"""

import argparse
import json
from itertools import pairwise
from pathlib import Path

import numpy as np
from simulated_loops import simulate

from twin.analysis.assess import network
from twin.analysis.assess.features import cut, examine

FIRST_SEED = 1_000_000  # smaller seeds are kept for testing
HIDDEN = (48, 24)
NETWORKS = 3


def examples(seeds):
    """The names of the features, their values for one stretch of each loop, and what the network should answer."""
    rows, targets = [], []
    for seed in seeds:
        loop = simulate(seed)
        if stretches := cut(loop.pv, loop.sp, loop.op):
            found = examine(stretches[seed % len(stretches)])
            rows.append(list(found.features.values()))
            cause = loop.fault if loop.fault in network.CAUSES else "none"
            size = np.log(np.clip(loop.band / found.swing, 0.1, 4))
            targets.append([*(cause == each for each in network.CAUSES), size])
    return list(found.features), np.array(rows), np.array(targets)


def train(inputs, targets, seed, epochs=60, batch=256):
    """Adam on cross-entropy. Noise on the inputs keeps it off fine detail that a real plant would not share."""
    random = np.random.default_rng(seed)
    sizes = (inputs.shape[1], *HIDDEN, targets.shape[1])
    layers = [(random.normal(0, (2 / m) ** 0.5, (m, n)), np.zeros(n)) for m, n in pairwise(sizes)]
    parameters = [array for layer in layers for array in layer]
    means, squares = ([np.zeros_like(array) for array in parameters] for _ in range(2))
    steps = epochs * len(inputs) // batch
    for step in range(steps):
        rows = random.integers(0, len(inputs), batch)
        values = network.activations(layers, inputs[rows] + random.normal(0, 0.35, (batch, sizes[0])))
        blame, gradients = (values[-1] - targets[rows]) / batch, []
        blame[:, -1] *= targets[rows, network.CAUSES.index("sticky")]  # only a sticking valve has a band
        for (weights, _), below in zip(layers[::-1], values[-2::-1], strict=True):
            gradients = [below.T @ blame + 3e-4 * weights, blame.sum(axis=0), *gradients]
            blame = blame @ weights.T * (below > 0)
        for array, gradient, mean, square in zip(parameters, gradients, means, squares, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            array -= 3e-3 * (1 - step / steps) * mean / (np.sqrt(square) + 1e-8)
    return layers


def save(names, features, targets):
    centre, spread = features.mean(axis=0), features.std(axis=0) + 1e-3
    networks = [train(network.scale(features, centre, spread), targets, seed) for seed in range(NETWORKS)]
    stored = {
        "format": network.FORMAT,
        "features": names,
        "centre": centre.round(4).tolist(),
        "spread": spread.round(4).tolist(),
        "networks": [[[array.round(3).tolist() for array in layer] for layer in layers] for layers in networks],
    }
    Path(network.__file__).with_suffix(".json").write_text(json.dumps(stored, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--loops", type=int, default=60_000)
    save(*examples(range(FIRST_SEED, FIRST_SEED + parser.parse_args().loops)))
