"""The matrix that turns an estimate into a move, as in metric.hpp."""

import torch
from torch import Tensor

_MOST_DIRECTIONS = 16
_MOST_ENTRIES = 1 << 16


class Metric:
    FIELDS = ("step_sizes", "directions", "images", "direction_changes", "dampings")

    def __init__(self, free: Tensor) -> None:
        rank = min(_MOST_DIRECTIONS, _MOST_ENTRIES // len(free))
        rank = min(rank, int(free.sum())) if rank > 1 else 0
        self._rank = rank if rank > 1 else 0
        self._free = free if self._rank else free[:0].clone()
        self._work = torch.empty_like(free)
        self.step_sizes = torch.ones_like(free)
        self.directions = free.new_zeros(self._rank, len(free))
        self.images = self.directions.clone()
        self.direction_changes = free.new_zeros(self._rank)
        self.dampings = free.new_ones(self._rank)
        self.find_roots()

    def find_roots(self) -> None:
        """After step_sizes has been written."""
        self._roots = self.step_sizes.sqrt() if self._rank else self._free

    def size(self, g: Tensor) -> float:
        size = torch.mul(g, self.step_sizes, out=self._work).dot(g)
        if self._rank:
            size -= (1 - self.dampings).dot((self.directions @ (self._roots * g)).square())
        return float(size)

    def length(self, move: Tensor) -> float:
        length = torch.div(move, self.step_sizes, out=self._work).dot(move)
        if self._rank:
            length += (1 / self.dampings - 1).dot((self.directions @ (move / self._roots)).square())
        return float(length)

    def damped(self, g: Tensor) -> Tensor:
        """What the step sizes turn into P g."""
        if not self._rank:
            return g
        return g - ((1 - self.dampings) * (self.directions @ (self._roots * g))) @ self.directions / self._roots

    def observe(self, weight: float, noise: Tensor, change: Tensor) -> None:
        if self._rank:
            scaled = self._roots * self._free * noise
            self.images.addr_(self.directions @ scaled, scaled, beta=1 - weight, alpha=weight)
            self.direction_changes.lerp_((self.directions @ (self._roots * change)).square(), weight)

    def turn(self, squares: Tensor, strength: float | None) -> None:
        """With a strength it also damps."""
        if not self._rank:
            return
        noises = []
        for j in range(self._rank):
            noises.append(self._orthonormalize(j, self.images[j]))
            if noises[j] == 0:
                i = torch.arange(len(squares), device=squares.device)
                scattered = ((i + 1) * (i + 2 * j + 1) * (j + 7919) % 1009).to(squares.dtype) / 504 - 1
                self._orthonormalize(j, scattered * self._free * (squares > 0))
            self.images[j] = noises[j] * self.directions[j]
        if strength is not None:
            changes = self.direction_changes.tolist()
            least_noise, least_change = (max(min(values), max(values) / 100) for values in (noises, changes))
            for j, (noise, change) in enumerate(zip(noises, changes, strict=True)):
                is_stiff = noise > least_noise and change > least_change
                self.dampings[j] = max(least_noise / noise, least_change / change) ** strength if is_stiff else 1.0

    def _orthonormalize(self, j: int, vector: Tensor) -> float:
        # An image is in the square of G's units, and single precision may not hold that squared again.
        largest = float(vector.abs().max())
        unit = vector / largest if largest > 0 else vector.clone()
        whole = float(unit.norm())
        for _ in range(2):
            unit -= (self.directions[:j] @ unit) @ self.directions[:j]
        length = float(unit.norm())
        is_new = 10_000 * length > whole
        self.directions[j] = unit / length if is_new else 0
        return largest * length if is_new else 0.0
