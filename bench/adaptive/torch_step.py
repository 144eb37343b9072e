"""The time of a step of halpern.torch.Halpern beside Adam's."""

import time
from collections.abc import Callable
from statistics import fmean
from typing import Any

import torch

from halpern.torch import Halpern

SIZE = 1_000_000
STEPS = 400


def stepper(kind: Any, tensors: int, computes: bool) -> Callable[[], float]:
    """Unless the closure computes, it only hands over gradients, and its time is left out."""
    weights = [torch.zeros(SIZE // tensors, requires_grad=True) for _ in range(tensors)]
    optimizer, solution, target = kind(weights), torch.randn(SIZE), torch.empty(SIZE)
    unclocked = 0.0

    def closure() -> None:
        nonlocal unclocked
        optimizer.zero_grad()
        began = time.perf_counter()
        for w, part in zip(weights, target.chunk(tensors), strict=True):
            if computes:
                (w - part).square().sum().backward()
            else:
                w.grad = w.detach() - part
        unclocked += 0 if computes else time.perf_counter() - began

    def step() -> float:
        nonlocal unclocked
        target.normal_().add_(solution)
        unclocked, began = 0.0, time.perf_counter()
        optimizer.step(closure)
        return time.perf_counter() - began - unclocked

    return step


def main() -> None:
    print(f"Milliseconds a step at {SIZE} parameters, on {torch.get_num_threads()} threads; the two take turns")
    print(f"{'':44}{'steps':>10}{'Adam':>8}{'Halpern':>9}{'ratio':>7}")
    for tensors in 1, 50:
        for computes in False, True:
            steps = [stepper(kind, tensors, computes) for kind in (torch.optim.Adam, Halpern)]
            adam, ours = ([] for _ in steps)  # type: ignore[var-annotated]
            for _ in range(STEPS // 20):
                for times, step in zip((adam, ours), steps, strict=True):
                    times += [step() for _ in range(20)]
            name = f"{tensors} tensors, " + ("with a quadratic loss" if computes else "the optimizer alone")
            for first, last in (5, 60), (60, STEPS):
                theirs, mine = (1e3 * fmean(times[first:last]) for times in (adam, ours))
                print(f"{name:44}{f'{first} to {last}':>10}{theirs:8.2f}{mine:9.2f}{mine / theirs:7.2f}", flush=True)


if __name__ == "__main__":
    main()
