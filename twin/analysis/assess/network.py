"""Weighs a stretch's features into a likelihood for each cause. The weights come from simulated loops alone."""

import json
from functools import cache
from importlib.resources import files

import numpy as np

CAUSES = ("none", "sticky", "aggressive", "disturbed")
FORMAT = 1

Layers = list[tuple[np.ndarray, np.ndarray]]


def scale(features: np.ndarray, centre: np.ndarray, spread: np.ndarray) -> np.ndarray:
    """Clipped, so that one feature unlike anything in training cannot decide alone."""
    return np.clip((np.nan_to_num(features) - centre) / spread, -3, 3)


def activations(layers: Layers, inputs: np.ndarray) -> list[np.ndarray]:
    """The inputs, each hidden layer's values, and last the likelihoods followed by log(band / OP's swing)."""
    values = [inputs]
    for weights, bias in layers[:-1]:
        values.append(np.maximum(values[-1] @ weights + bias, 0))
    scores = values[-1] @ layers[-1][0] + layers[-1][1]
    odds = np.exp(scores[:, :-1] - scores[:, :-1].max(axis=1, keepdims=True))
    return [*values, np.hstack([odds / odds.sum(axis=1, keepdims=True), scores[:, -1:]])]


@cache
def _trained() -> tuple[list[str], np.ndarray, np.ndarray, list[Layers]]:
    stored = json.loads(files(__package__).joinpath("network.json").read_text(encoding="utf-8"))
    assert stored["format"] == FORMAT
    networks = [[(np.array(weights), np.array(bias)) for weights, bias in layers] for layers in stored["networks"]]
    return stored["features"], np.array(stored["centre"]), np.array(stored["spread"]), networks


def weigh(features: dict[str, float]) -> tuple[dict[str, float], float]:
    """The likelihood of each of CAUSES, and a sticking valve's band as a share of OP's swing."""
    names, centre, spread, networks = _trained()
    inputs = scale(np.array([[features[name] for name in names]]), centre, spread)
    mean = np.mean([activations(layers, inputs)[-1][0] for layers in networks], axis=0)
    return dict(zip(CAUSES, mean[:-1].tolist(), strict=True)), float(np.exp(mean[-1]))
