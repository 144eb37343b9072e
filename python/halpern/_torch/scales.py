"""A scale for each coordinate, as in scales.hpp."""

import math

import torch
from torch import Tensor

from halpern._torch.pacing import Clock, ratio
from halpern._torch.parts import Part


def _mean(values: Tensor) -> float:
    return float(values.mean())


class Scales:
    FIELDS = ("squares", "changes", "distances", "lengths", "reviewed_squares")

    def __init__(self, like: Tensor, parts: list[Part]) -> None:
        self._parts = parts
        self.squares, self.changes, self.distances = (torch.zeros_like(like) for _ in range(3))
        self.lengths, self.reviewed_squares = torch.ones_like(like), torch.ones_like(like)
        self.levels = [0.0] * len(parts)
        self.peaks = [0.0] * len(parts)

    def write(self, scales: Tensor) -> None:
        for part in self._parts:
            reviewed = self.reviewed_squares[part.place]
            torch.maximum(reviewed, self.squares[part.place] if part.is_separable else reviewed, out=scales[part.place])
        scales.rsqrt_().mul_(self.lengths)

    def review(self, clock: Clock, age: float, first_moves: list[float], gone: Tensor, old_scales: Tensor) -> None:
        """It overwrites `gone`. Each part's lengths are in a unit of their own, or their squares could underflow."""
        count = clock.informative
        torch.maximum(self.distances.mul_(1 - age / 2), gone.abs_(), out=self.distances)
        means = [_mean(self.squares[part.place]) for part in self._parts]
        overall = sum(mean * part.size for mean, part in zip(means, self._parts, strict=True)) / len(gone)
        usuals, units, energies = [], [], []
        for part, mean, level, first_move in zip(self._parts, means, self.levels, first_moves, strict=True):
            usuals.append(mean + level / count**2 or overall)
            squares, reviewed, lengths = (x[part.place] for x in (self.squares, self.reviewed_squares, self.lengths))
            if not part.is_separable:
                reviewed.fill_(usuals[-1])
            elif reviewed.copy_(squares).min() < (least := torch.finfo(gone.dtype).tiny):
                reviewed.masked_fill_(squares < least, max(usuals[-1], least))
            units.append(max(float(self.distances[part.place].max()), first_move / count))
            torch.div(self.distances[part.place], units[-1], out=lengths).square_()
            lengths += (first_move / count / units[-1]) ** 2
            energies.append(float(lengths.dot(reviewed)) / part.size)

        self.peaks = list(map(max, self.peaks, usuals)) if clock.samples > 64 else usuals
        weights = [unit * math.sqrt(usual / peak) for unit, usual, peak in zip(units, usuals, self.peaks, strict=True)]
        energy = sum(e * unit**2 * part.size for e, unit, part in zip(energies, units, self._parts, strict=True))
        old_size, new_sizes = 0.0, []
        for part, usual, level, unit, own in zip(self._parts, usuals, self.levels, units, energies, strict=True):
            lengths, reviewed, old = (x[part.place] for x in (self.lengths, self.reviewed_squares, old_scales))
            size = float(old.dot(reviewed))
            if part.is_separable:
                usual_change = ratio(float(old.dot(self.changes[part.place])), size)
                self._share_lengths(part, own, usual_change, gone[part.place])
            else:
                lengths.fill_(_mean(lengths))
            lengths.add_(energy / len(gone) / (usual + level) / 1000 / unit**2).sqrt_()
            if part.is_separable:
                logarithms = torch.rsqrt(reviewed, out=gone[part.place]).mul_(lengths).log_()
                chance = 0.4 * (1 + 10 / math.sqrt(count))
                lengths /= logarithms.sub_(logarithms.mean()).clamp_(-chance, chance).exp_()
            old_size += size
            new_sizes.append(float(torch.rsqrt(reviewed, out=gone[part.place]).mul_(reviewed).dot(lengths)))
        new_size = sum(weight * size for weight, size in zip(weights, new_sizes, strict=True))
        for part, weight in zip(self._parts, weights, strict=True):
            self.lengths[part.place] *= weight * old_size / new_size

    def _share_lengths(self, part: Part, energy: float, usual_change: float, work: Tensor) -> None:
        lengths, reviewed = self.lengths[part.place], self.reviewed_squares[part.place]
        unshared = torch.div(reviewed, 6 * energy).add_(1 / _mean(lengths))
        if usual_change > 0:
            overshoot = torch.div(self.changes[part.place], reviewed, out=work).div_(2 * usual_change).clamp_(min=1)
            unshared *= overshoot.square_().square_()
        torch.add(unshared.reciprocal_(), lengths, alpha=0.3, out=lengths)
