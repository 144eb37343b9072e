"""Both methods on the paper's two problems, as someone would write them in NumPy or in JAX. `xp` is either module."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

jax.config.update("jax_enable_x64", True)

Array = Any
Projection = Callable[[Any, Array], Array]


@dataclass
class Task:
    start: Array
    oracle: Callable[[Array, Array], Array]
    prox: Callable[[Array], Array]
    sample_ranges: tuple[int, ...]


def by_sorting(xp: Any, v: Array) -> Array:
    thresholds = (xp.cumsum(xp.sort(v)[::-1]) - 1) / xp.arange(1, len(v) + 1)
    return xp.maximum(v - thresholds.max(), 0)


def by_pairs(xp: Any, v: Array) -> Array:
    """The same projection without a sort, at which XLA is slow."""
    above = v[None, :] >= v[:, None]
    thresholds = (xp.where(above, v[None, :], 0).sum(axis=1) - 1) / above.sum(axis=1)
    return xp.maximum(v - thresholds.max(), 0)


def game(xp: Any, payoff: Array, project: Projection) -> Task:
    m, n = payoff.shape
    rows, columns = xp.asarray(payoff), xp.asarray(payoff.T.copy())

    def oracle(z: Array, sample: Array) -> Array:
        i, j = sample[0], sample[1]
        return xp.concatenate([-n * z[m + j] * columns[j], m * z[i] * rows[i]])

    def prox(z: Array) -> Array:
        return xp.concatenate([project(xp, z[:m]), project(xp, z[m:])])

    return Task(xp.concatenate([xp.full(m, 1 / m), xp.full(n, 1 / n)]), oracle, prox, (m, n))


def regression(xp: Any, table: Array, start: Array) -> Task:
    features, target = xp.asarray(table[:, :-1].copy()), xp.asarray(table[:, -1].copy())
    n, d = features.shape
    lower = xp.concatenate([xp.full(d, -1.0), target - 0.5])
    upper = xp.concatenate([xp.full(d, 1.0), target + 0.5])

    def oracle(z: Array, sample: Array) -> Array:
        i = sample[0]
        misfit = features[i] @ z[:d] - z[d + i]
        in_y = misfit + 1.5 * (z[d + i] - target[i])
        if xp is jnp:
            return jnp.zeros(d + n).at[:d].set(misfit * features[i]).at[d + i].set(in_y)
        estimate = np.zeros(d + n)
        estimate[:d], estimate[d + i] = misfit * features[i], in_y
        return estimate

    return Task(xp.asarray(start), oracle, lambda z: xp.clip(z, lower, upper), (n,))


def stepper(task: Task, storm: bool, schedule: Any) -> Callable[[Any, Array], tuple[Any, None]]:
    a, c, H, power = schedule.a, schedule.c, schedule.H, schedule.power

    def step(state: Any, sample: Array) -> tuple[Any, None]:
        t, z, *memory = state
        v = task.oracle(z, sample)
        if storm:
            previous, last_v = memory
            v = v + (t > 0) * (1 - c / (t + a)) * (last_v - task.oracle(previous, sample))
        moved = task.prox(z + a / (t + a) * (task.start - z) - v / (H * (t + a) ** power))
        return ((t + 1, moved, z, v) if storm else (t + 1, moved)), None

    return step


def runner(xp: Any, task: Task, storm: bool, schedule: Any, steps: int) -> Callable[[], Array]:
    """The samples are drawn, and JAX compiles, before the run that this returns."""
    samples = np.random.default_rng(0).integers(0, task.sample_ranges, (steps, len(task.sample_ranges)))
    step = stepper(task, storm, schedule)
    first = (0.0, task.start, task.start, 0 * task.start) if storm else (0.0, task.start)
    if xp is jnp:
        on_device = jnp.asarray(samples)
        scan = jax.jit(lambda drawn: jax.lax.scan(step, first, drawn)[0][1]).lower(on_device).compile()
        return lambda: np.asarray(scan(on_device))

    def loop() -> Array:
        state = first
        for sample in samples:
            state, _ = step(state, sample)
        return state[1]

    return loop
