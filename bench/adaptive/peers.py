"""Stochastic descent-ascent and Adam, each with the best steps of a grid."""

import itertools
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from case import Array, Case

# The first has steps of 1/√t and an average weighted by t. The others' steps fall linearly to 0, so they must know
# their horizon. The last takes Adam's steps in the primal variables.
METHODS = ("sgda-sqrt-average", "sgda-linear", "adam-linear")


class Tuned(NamedTuple):
    error: float
    method: str
    step: float
    dual_step: float


def _errors(case: Case, method: str, pairs: list[tuple[int, int]], calls: int, seed: int) -> Array:
    """A pair is twice the logarithms of the two steps. All pairs run side by side, on the same samples."""
    base = 10 ** (np.repeat(pairs, [case.primal, len(case.start) - case.primal], axis=1) / 2)
    z, rng = np.tile(case.start, (len(pairs), 1)), np.random.default_rng(seed)
    average, momentum, squares = z.copy(), np.zeros_like(z), np.zeros_like(z)
    adams = [(block, at) for block, at in case.places() if method == "adam-linear" and at.start < case.primal]
    for t in range(1, calls + 1):
        g, steps = case.oracle(z, rng), base * (t**-0.5 if method == METHODS[0] else 1 - (t - 1) / calls)
        for block, at in adams:
            momentum[:, at] += 0.1 * (g[:, at] - momentum[:, at])
            squares[:, at] += 0.001 * (g[:, at] ** 2 - squares[:, at])
            used = squares[:, at].mean(1, keepdims=True) if block.kind in ("simplex", "ball") else squares[:, at]
            steps[:, at] /= np.sqrt(used / (1 - 0.999**t)) + 1e-8
            g[:, at] = momentum[:, at] / (1 - 0.9**t)
        z -= steps * g
        case.prox(z, steps)
        if method == METHODS[0]:
            average += 2 / (t + 1) * (z - average)
    answers = average if method == METHODS[0] else z
    return np.nan_to_num([abs(case.error(x)) if np.isfinite(x).all() else np.inf for x in answers], nan=np.inf)


def best_peer(case: Case, calls: int, seeds: int) -> Tuned:
    """A coarse grid on one seed, a fine one on three more, and the median of the best two on fresh seeds."""
    has_dual = case.primal < len(case.start)

    def ranked(method: str, pairs: Iterable[tuple[int, int]], seeds: range) -> list[tuple[float, tuple[int, int]]]:
        listed = sorted(pairs)
        medians = np.median([_errors(case, method, listed, calls, seed) for seed in seeds], axis=0)
        return sorted(zip(medians.tolist(), listed, strict=True))[:2]

    candidates = []
    with np.errstate(all="ignore"):
        for method in METHODS:
            grid = (
                itertools.product(range(-8, 3, 2), range(-12, 3, 2)) if has_dual else ((k, 0) for k in range(-16, 9, 2))
            )
            coarse = ranked(method, grid, range(1000, 1001))
            near = {(a + i, b + j * has_dual) for _, (a, b) in coarse for i in (-1, 0, 1) for j in (-1, 0, 1)}
            candidates.append((ranked(method, near, range(1001, 1004)), method))
        fine, method = min(candidates)
        error, (a, b) = ranked(method, (pair for _, pair in fine), range(seeds))[0]
    return Tuned(error, method, 10 ** (a / 2), 10 ** (b / 2) * has_dual)
