"""A small stochastic monotone problem with an exact optimum, and the data that several share."""

import gzip
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Rng: TypeAlias = np.random.Generator

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
BATCH = 32


class Block(NamedTuple):
    kind: str  # a function of halpern.prox
    size: int
    parameter: float = 0  # a ball's radius, a box's half-width, or the weight of l1


@dataclass
class Case:
    """The oracle also takes a stack of points, one to a row, and evaluates them all on one sample."""

    oracle: Callable[[Array, Rng], Array]
    blocks: list[Block]
    start: Array
    error: Callable[[Array], Any]  # relative, and 0 at the optimum
    primal: int  # so many coordinates come first and share a peer's step; the others have a step of their own

    def places(self) -> list[tuple[Block, slice]]:
        ends = np.cumsum([block.size for block in self.blocks])
        return [(block, slice(end - block.size, end)) for block, end in zip(self.blocks, ends, strict=True)]

    def prox(self, z: Array, steps: Array) -> None:
        """Of each row, in place."""
        for (kind, size, parameter), place in self.places():
            part = z[..., place]
            if kind == "simplex":
                sums = np.sort(part)[..., ::-1].cumsum(-1)
                part -= ((sums - 1) / np.arange(1, size + 1)).max(-1, keepdims=True)
            if kind in ("simplex", "nonnegative"):
                np.maximum(part, 0, out=part)
            if kind == "box":
                np.clip(part, -parameter, parameter, out=part)
            if kind == "l1":
                part -= np.clip(part, -parameter * steps[..., place], parameter * steps[..., place])
            if kind == "ball":
                part /= np.maximum(np.linalg.norm(part, axis=-1, keepdims=True) / parameter, 1)


def pick(rng: Rng, count: Any, size: int = BATCH) -> Array:
    return (rng.random(size) * count).astype(int)


def distance_to(solution: Array) -> Callable[[Array], Any]:
    """The relative error of the leading coordinates."""
    return lambda z: np.linalg.norm(z[: len(solution)] - solution) / np.linalg.norm(solution)


def adult() -> tuple[Array, Array]:
    """Every 16th row of a9a, and its labels of ±1."""
    with gzip.open(DATA / "classification/a9a.libsvm.gz", "rt") as file:
        lines = [line.split() for line in islice(file, 0, None, 16) if line.strip()]
    X = np.zeros((len(lines), 123))
    for row, line in zip(X, lines, strict=True):
        row[[int(entry.split(":")[0]) - 1 for entry in line[1:]]] = 1
    return X, np.array([1.0 if float(line[0]) > 0 else -1.0 for line in lines])


def table(name: str, standardize: bool) -> tuple[Array, Array]:
    """A regression's features, with an intercept, and its target."""
    files: dict[str, tuple[str, dict[str, Any]]] = {
        "wine": ("winequality-red.csv", {"delimiter": ";", "skiprows": 1}),
        "concrete": ("concrete.csv", {"delimiter": ","}),
        "abalone": ("abalone.csv", {"delimiter": ",", "usecols": range(1, 9)}),
        "superconductivity": ("superconduct_subset.csv", {"delimiter": ",", "skiprows": 1}),
    }
    file, options = files[name]
    rows = np.loadtxt(DATA / "regression" / file, **options)
    X = rows[:, :-1]
    return np.c_[(X - X.mean(0)) / X.std(0) if standardize else X, np.ones(len(X))], rows[:, -1]
