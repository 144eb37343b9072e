"""halpern.solve beside a NumPy loop and a jitted lax.scan of the same method and schedule, in double."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import loops
import numpy as np

import halpern

ROUNDS = 3
NUMPY_STEPS = 5000


def seconds(run: Callable[[], Any]) -> tuple[float, Any]:
    began = time.perf_counter()
    outcome = run()
    return time.perf_counter() - began, outcome


def race(name: str, solve: Callable[..., Any], tasks: list[Callable[[Any], loops.Task]], steps: int) -> None:
    """Each task is one way to write the problem. NumPy takes the first, and JAX its quickest."""
    for method in ("single-call", "storm"):
        storm, schedule = method == "storm", solve(method=method, steps=0).schedule
        in_numpy = loops.runner(np, tasks[0](np), storm, schedule, NUMPY_STEPS)
        trials = [loops.runner(jnp, task(jnp), storm, schedule, NUMPY_STEPS) for task in tasks]
        for trial in trials:
            np.testing.assert_allclose(trial(), in_numpy(), atol=1e-9)
        quickest = tasks[int(np.argmin([seconds(trial)[0] for trial in trials]))]
        runs: list[tuple[Callable[[], Any], int]] = [
            (partial(solve, method=method, steps=steps), steps),
            (in_numpy, NUMPY_STEPS),
            (loops.runner(jnp, quickest(jnp), storm, schedule, steps), steps),
        ]
        rounds = [[seconds(run) for run, _ in runs] for _ in range(ROUNDS)]
        ours, numpy_time, jax_time = (
            1e9 * statistics.median(each[k][0] for each in rounds) / count for k, (_, count) in enumerate(runs)
        )

        result, jax_point = rounds[0][0][1], rounds[0][2][1]
        start = np.asarray(tasks[0](np).start)
        moves = [np.linalg.norm(z - start) for z in (np.concatenate([result.x, result.y]), jax_point)]
        print(
            f"{name:<22} {method:<12} {steps:>8} {ours:>8.0f} {numpy_time:>8.0f} {jax_time:>8.0f}"
            f" {numpy_time / ours:>7.1f} {jax_time / ours:>7.1f}   {moves[0]:.4g} and {moves[1]:.4g}",
            flush=True,
        )


def main() -> None:
    print(f"NumPy {np.__version__}, JAX {jax.__version__}. Nanoseconds a step; halpern's include its whole set-up.")
    print(
        f"{'problem':<22} {'method':<12} {'steps':>8} {'halpern':>8} {'NumPy':>8} {'JAX':>8}"
        f" {'NumPy/h':>7} {'JAX/h':>7}   distance moved by halpern and by JAX"
    )
    random = np.random.default_rng(1)
    payoff = random.uniform(-1, 1, (50, 50))
    games = [partial(loops.game, payoff=payoff, project=project) for project in (loops.by_sorting, loops.by_pairs)]
    race("game 50 x 50", partial(halpern.solve, payoff), list(games), 1_000_000)

    table = random.uniform(-(3**0.5), 3**0.5, (21263, 82))
    table[:, -1] = (table[:, 0] + table[:, 1] + table[:, -1]) / 3**0.5
    solve = partial(halpern.solve, table, kind="robust-ls", scale="none")
    at_start = solve(method="storm", steps=0)
    start = np.concatenate([at_start.x, at_start.y])
    race("regression 21263 x 81", solve, [partial(loops.regression, table=table, start=start)], 200_000)


if __name__ == "__main__":
    main()
