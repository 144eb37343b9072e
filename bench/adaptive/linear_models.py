"""Losses of a linear prediction, from mini-batches. Their optima come from Clarabel."""

from collections.abc import Callable
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from case import BATCH, Array, Block, Case, Rng, distance_to, pick
from scipy.special import expit


class Loss(NamedTuple):
    value: Callable[[Any, Array], Any]  # of the predictions, as a CVXPY expression, and the targets
    slope: Callable[[Array, Array], Array]


SQUARED = Loss(lambda s, y: cp.square(s - y) / 2, lambda s, y: s - y)
LOGISTIC = Loss(lambda s, y: cp.logistic(-cp.multiply(y, s)), lambda s, y: -y * expit(-y * s))
HINGE = Loss(lambda s, y: cp.pos(1 - cp.multiply(y, s)), lambda s, y: -y * (y * s < 1))
HUBER = Loss(lambda s, y: cp.huber(s - y) / 2, lambda s, y: np.clip(s - y, -1, 1))
POISSON = Loss(
    lambda s, y: cp.exp(s) - cp.multiply(y, s) + y * np.log(np.maximum(y, 1)) - y, lambda s, y: np.exp(s) - y
)
INSENSITIVE = Loss(lambda s, y: cp.pos(cp.abs(s - y) - 0.5), lambda s, y: np.sign(s - y) * (abs(s - y) > 0.5))


def quantile(level: float) -> Loss:
    return Loss(lambda s, y: cp.maximum(level * (y - s), (1 - level) * (s - y)), lambda s, y: (s > y) - level)


def linear_model(
    data: tuple[Array, Array],
    loss: Loss,
    *,
    mu: float = 0,
    batch: int = BATCH,
    prox: tuple[str, float] = ("free", 0),
    start: float = 0,
    factors: tuple[float, float, float] | None = None,
    by_distance: bool = False,
) -> Case:
    """With factors = (share, rare, usual), that share of the batches is scaled by `rare`, and the rest by `usual`."""
    (X, y), (kind, parameter) = data, prox
    d, (share, rare, usual) = X.shape[1], factors or (0, 1, 1)
    units = np.sqrt((X**2).mean(0)) + ~X.any(0)
    scaled = cp.Variable(d)
    w = scaled / units
    objective = (share * rare + (1 - share) * usual) * cp.mean(loss.value((X / units) @ scaled, y))
    objective += mu * cp.sum_squares(w) / 2 + parameter * (kind == "l1") * cp.norm1(w)
    sets = {"nonnegative": [w >= 0], "ball": [cp.norm(w) <= parameter], "box": [cp.abs(w) <= parameter]}
    best = cp.Problem(cp.Minimize(objective), sets.get(kind, [])).solve("CLARABEL")
    solution = np.array(w.value)

    def oracle(w: Array, rng: Rng) -> Array:
        i = pick(rng, len(X), batch)
        rows, factor = X[i], rare if factors and rng.random() < share else usual
        return mu * w + factor / batch * (loss.slope(w @ rows.T, y[i]) @ rows)

    def excess(w: Array) -> Any:
        scaled.value = w * units
        return objective.value / best - 1

    error = distance_to(solution) if by_distance else excess
    return Case(oracle, [Block(kind, d, parameter)], np.full(d, float(start)), error, d)


def generated(rows: int, d: int, noise: float = 1, support: float = 1) -> tuple[Array, Array]:
    """Normal features, and a linear target in which that share of the weights is not 0."""
    rng = np.random.default_rng(0)
    X = rng.standard_normal((rows, d))
    return X, X @ (rng.standard_normal(d) * (np.arange(d) < support * d)) + noise * rng.standard_normal(rows)


def rare_words(rows: int = 3000, d: int = 300) -> tuple[Array, Array]:
    """Feature k is present in one row of k, and the labels follow a logistic model."""
    rng = np.random.default_rng(0)
    X = (rng.random((rows, d)) < 1 / np.arange(2, d + 2)).astype(float)
    return X, np.where(rng.random(rows) < expit(X @ rng.standard_normal(d)), 1.0, -1.0)
