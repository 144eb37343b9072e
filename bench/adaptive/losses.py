"""`adaptive`, with nothing set, beside the best tuned peer on problems that are known only by samples."""

import argparse
import re
import sys
import warnings
from collections.abc import Callable
from functools import partial
from multiprocessing import Pool
from statistics import geometric_mean, median

import linear_models as lm
import numpy as np
import saddles
from case import DATA, Array, Block, Case, adult, table
from linear_models import generated, linear_model
from peers import Tuned, best_peer

import halpern

CALLS = 10_000


def standardized(data: tuple[Array, Array]) -> tuple[Array, Array]:
    return data[0], (data[1] - data[1].mean()) / data[1].std()


def labelled(data: tuple[Array, Array], threshold: float) -> tuple[Array, Array]:
    return data[0], np.where(data[1] >= threshold, 1.0, -1.0)


def counted(data: tuple[Array, Array]) -> tuple[Array, Array]:
    return data[0], np.random.default_rng(0).poisson(np.exp(data[1] / 5)).astype(float)


ABSOLUTE = lm.quantile(0.5)
CORE: dict[str, Callable[[], Case]] = {
    "worst group": partial(saddles.worst_group, True),
    "worst group, raw": partial(saddles.worst_group, False),
    "Neyman-Pearson": saddles.neyman_pearson,
    "AUC": saddles.auc,
    "policy evaluation": saddles.gtd2,
    "hinge": lambda: linear_model(adult(), lm.HINGE, mu=1e-3),
    "absolute": lambda: linear_model(standardized(table("concrete", True)), ABSOLUTE),
    "quantile, raw": lambda: linear_model(table("concrete", False), lm.quantile(0.9)),
    "CVaR": saddles.cvar,
    "Cournot, 12 firms": partial(saddles.cournot, 12, 8),
    "Cournot, 25 firms": partial(saddles.cournot, 25, 12),
    "rotation, added noise": partial(saddles.rotation, "added"),
    "rotation, noisy matrix": partial(saddles.rotation, "in A"),
    "matrix game": saddles.matrix_game,
    "mostly zero": lambda: linear_model(generated(2000, 10), lm.SQUARED, factors=(0.05, 1, 0), by_distance=True),
    "outliers": lambda: linear_model(generated(2000, 10), lm.SQUARED, factors=(0.001, 1000, 1), by_distance=True),
}
FURTHER: dict[str, Callable[[], Case]] = {
    "squares, raw wine": lambda: linear_model(table("wine", False), lm.SQUARED),
    "squares, raw abalone": lambda: linear_model(table("abalone", False), lm.SQUARED),
    "squares, correlated": lambda: linear_model(table("superconductivity", True), lm.SQUARED),
    "squares, single rows": lambda: linear_model(table("concrete", True), lm.SQUARED, batch=1),
    "squares, far start": lambda: linear_model(generated(2000, 20), lm.SQUARED, start=1e4, by_distance=True),
    "squares, little noise": lambda: linear_model(generated(2000, 20, 1e-4), lm.SQUARED, batch=4, by_distance=True),
    "squares, nonnegative": lambda: linear_model(generated(1000, 100), lm.SQUARED, prox=("nonnegative", 0)),
    "lasso": lambda: linear_model(generated(1000, 100, 0.5, 0.1), lm.SQUARED, prox=("l1", 0.05)),
    "lasso, mostly zero": lambda: linear_model(
        generated(1000, 100, 0.5, 0.1), lm.SQUARED, prox=("l1", 0.01), factors=(0.1, 1, 0)
    ),
    "logistic": lambda: linear_model(adult(), lm.LOGISTIC, mu=1e-4),
    "logistic, raw": lambda: linear_model(labelled(table("wine", False), 6), lm.LOGISTIC, mu=1e-4),
    "logistic, rare words": lambda: linear_model(lm.rare_words(), lm.LOGISTIC, mu=1e-4, batch=16),
    "hinge, raw": lambda: linear_model(labelled(table("wine", False), 6), lm.HINGE, mu=1e-3),
    "hinge, single rows": lambda: linear_model(labelled(table("wine", True), 6), lm.HINGE, mu=1e-3, batch=1),
    "hinge, in a ball": lambda: linear_model(adult(), lm.HINGE, prox=("ball", 2)),
    "hinge, with l1": lambda: linear_model(adult(), lm.HINGE, prox=("l1", 2e-3)),
    "absolute, correlated": lambda: linear_model(table("superconductivity", True), ABSOLUTE),
    "absolute, in a box": lambda: linear_model(generated(1000, 30), ABSOLUTE, prox=("box", 0.7), batch=8),
    "support vectors, raw": lambda: linear_model(table("abalone", False), lm.INSENSITIVE, mu=1e-4),
    "lasso, raw": lambda: linear_model(table("concrete", False), lm.SQUARED, prox=("l1", 1)),
    "ridge, wide": lambda: linear_model(generated(200, 600), lm.SQUARED, mu=0.05, batch=8),
    "Huber": lambda: linear_model(generated(2000, 20, 3), lm.HUBER, batch=8),
    "Poisson": lambda: linear_model(counted(generated(2000, 20)), lm.POISSON, batch=16),
}


def prox_of(block: Block) -> halpern.prox.Prox:
    kind, size, parameter = block
    arguments = {"box": (-parameter, parameter), "ball": (parameter,), "l1": (parameter,)}
    return getattr(halpern.prox, kind)(size, *arguments.get(kind, ()))


def errors_of(case: Case, seeds: int) -> list[float]:
    prox = halpern.prox.product(*map(prox_of, case.blocks))
    problem = halpern.Problem(oracle=case.oracle, prox=prox, start=case.start)
    with warnings.catch_warnings(action="ignore"):
        return [abs(case.error(halpern.solve(problem, steps=CALLS // 2, seed=seed).z)) for seed in range(seeds)]


def measure(name: str, seeds: int) -> tuple[Tuned, list[float], float]:
    case = {**CORE, **FURTHER}[name]()
    return best_peer(case, CALLS, seeds), errors_of(case, seeds), case.error(case.start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="only the problems whose names match")
    parser.add_argument("--seeds", type=int, default=12)
    arguments = parser.parse_args()
    if not DATA.is_dir():
        sys.exit(f"this needs the public data in {DATA}")
    print(f"The median error of {arguments.seeds} seeds after {CALLS} oracle calls")
    print(f"{'':26}{'best peer':18}{'step':>8}{'dual':>8}{'error':>9}{'adaptive':>10}{'ratio':>7}{'worst/start':>13}")
    with Pool() as pool:
        for problems in CORE, FURTHER:
            names, ratios = [name for name in problems if re.search(arguments.pattern, name)], []
            results = pool.imap(partial(measure, seeds=arguments.seeds), names)
            for name, (peer, errors, at_start) in zip(names, results, strict=True):
                ratios.append(median(errors) / peer.error)
                theirs = f"{peer.method:18}{peer.step:8.2g}{peer.dual_step:8.2g}{peer.error:9.2g}"
                print(
                    f"{name:26}{theirs}{median(errors):10.2g}{ratios[-1]:7.2f}{max(errors) / at_start:13.2g}",
                    flush=True,
                )
            if ratios:
                print(f"{'geometric mean, and largest':79}{geometric_mean(ratios):7.2f}{max(ratios):7.2f}\n")
    print(f"A rotation without noise: {errors_of(saddles.rotation('none'), 1)[0]:.2g}")


if __name__ == "__main__":
    main()
