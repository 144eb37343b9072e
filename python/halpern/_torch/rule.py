"""The steps of scaled_storm.ipp, on flat tensors, with a rate that multiplies each stretch's step."""

import math
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any, NamedTuple

import torch
from torch import Tensor

from halpern._errors import InputError
from halpern._torch.metric import Metric
from halpern._torch.pacing import LONG, MIDDLE, SHORT, Clock, Pacing, Seen
from halpern._torch.parts import Part
from halpern._torch.scales import Scales

_FIRST_SAMPLES = 3
_POINTS = ("point", "previous", "anchor", "average", "origin")
_NUMBERS = ("steps", "measured_at", "paced_at", "reviewed_at", "largest_sample", "shares_samples")


class Stretch(NamedTuple):
    """Coordinates whose step is multiplied by `rate`, and whose weight in the average by `haste`."""

    place: slice
    rate: float
    haste: float


class Rule:
    def __init__(self, start: Tensor, parts: list[Part], rounding: float) -> None:
        """`rounding` is how far, relative to their size, two evaluations of one sample may differ."""
        self.parts, self._rounding = parts, rounding
        self._period = 4 if len(start) > 1 << 16 else 1
        self.point, self.previous, self.anchor, self.average, self.origin = (start.clone() for _ in _POINTS)
        self.estimator, self._work, self._move = (torch.zeros_like(start) for _ in range(3))
        self._proxed = [part for part in parts if part.kind != "free"]
        self.subgradient = start.new_zeros(len(start) if self._proxed else 0)
        self.first_moves = [float(start[part.place].abs().max()) / 1e6 or 1e-8 for part in parts]
        self.steps = self.measured_at = self.paced_at = self.reviewed_at = 0
        self.largest_sample, self.shares_samples = 0.0, True
        self.clock, self.pacing, self.scales = Clock(), Pacing(), Scales(start, parts)
        self.metric = Metric(torch.cat([part.free().expand(part.size) for part in parts]).to(start.dtype))

    def tell(self, g: Tensor, old: Tensor, stretches: list[Stretch]) -> None:
        """It overwrites the estimates. If they are refused, nothing has changed."""
        self._centre_simplices(g, old)
        size = self.metric.size(g)
        if not math.isfinite(size + float(old.sum())):
            is_outlier = self.clock.samples > 0 and 4 * self.pacing.peak < torch.finfo(g.dtype).max
            if not (is_outlier and g.isfinite().all() and old.isfinite().all()):
                raise InputError(f"the gradient at step {self.steps} is not finite, or too large to be squared")
            self.pacing.add_size(self.clock, 2 * self.pacing.peak)
            self.previous.copy_(self.point)
        else:
            if self._has_paused() and torch.equal(self.point, self.previous):
                self.largest_sample = max(self.largest_sample, float(g.norm()))
                self.shares_samples &= float((g - old).norm()) <= self._rounding * self.largest_sample
            self._take(g, old if self.shares_samples else old.copy_(g), size, stretches)
        self.steps += 1

    def answer(self) -> Tensor:
        """Without a prox it is the average itself."""
        step = (1 + self._persistence) * self.pacing.step / 10
        answer = self.average.clone() if self._proxed else self.average
        for part in self._proxed if step > 0 else ():
            steps = step * self.metric.step_sizes[part.place]
            part.prox(answer[part.place].addcmul_(steps, self.subgradient[part.place]), steps)
        return answer

    def overwrite(self, place: slice, where: Tensor, values: Tensor) -> None:
        """Goes on from these values. The estimate follows, since it sees this as a move."""
        unmoved = [self.previous, self.origin] if self.pacing.step == 0 else []
        for x in self.point, self.anchor, self.average, *unmoved:
            x[place] = values.where(where, x[place])
        if self._proxed:
            self.subgradient[place].masked_fill_(where, 0)

    def state(self) -> dict[str, Any]:
        tensors = {name: getattr(owner, name).clone() for owner, name in self._tensors()}
        numbers = {name: getattr(self, name) for name in _NUMBERS}
        lists = {"first_moves": list(self.first_moves), "peaks": list(self.scales.peaks)}
        return {**tensors, **numbers, **lists, **asdict(self.clock), **asdict(self.pacing)}

    def load(self, state: Mapping[str, Any]) -> None:
        """The state may be of the leading coordinates alone. The others are then as if they had always been idle."""
        size = len(state["point"])
        for owner, name in self._tensors():
            own, saved = getattr(owner, name), state[name]
            if name in Metric.FIELDS[1:] and size < len(self.point):
                continue  # the directions are found anew
            own[: len(saved)] = saved
        for name in _NUMBERS:
            setattr(self, name, state[name])
        self.first_moves[: len(state["first_moves"])] = state["first_moves"]
        self.scales.peaks[: len(state["peaks"])] = state["peaks"]
        self.clock, self.pacing = (kind(*(state[f.name] for f in fields(kind))) for kind in (Clock, Pacing))  # type: ignore[assignment]
        if size < len(self.point):
            self.reviewed_at = 0
        self.metric.find_roots()

    def load_block_steps(self, state: Mapping[str, Tensor]) -> None:
        """From a state of earlier releases, which had one step size for each block and returned the last iterate."""
        self.steps = int(state["steps"])
        blocks = state["step_sizes"].reshape(len(self.parts), -1).tolist()
        for x in self.point, self.previous, self.anchor, self.average, self.origin:
            x.copy_(state["point"])
        squares = [largest_size**2 for *_, largest_size, _ in blocks]
        if not all(squares):
            return  # it had not yet found its scales
        for name in "previous", "estimator", "anchor":
            getattr(self, name).copy_(state[name])
        self.origin.copy_(state["start"])
        paces = [blocks[0][0] / H for H, *_ in blocks]
        for part, square, pace in zip(self.parts, squares, paces, strict=True):
            self.scales.squares[part.place] = square / part.size
            self.metric.step_sizes[part.place] = pace
        self.metric.find_roots()
        self.measured_at = self.paced_at = self.steps
        self.clock = Clock(self.steps, self.steps)
        size = sum(square * pace for square, pace in zip(squares, paces, strict=True))
        step = 1 / (blocks[0][0] * math.sqrt(self.steps + 3))
        self.pacing = Pacing(step=step, renewal=1 / self.steps, averaging=3 / self.steps, size=size, peak=size)

    def _tensors(self) -> list[tuple[object, str]]:
        own = (*_POINTS, "estimator", "subgradient")
        owners = (self, own), (self.scales, Scales.FIELDS), (self.metric, Metric.FIELDS)
        return [(owner, name) for owner, names in owners for name in names]

    @property
    def _persistence(self) -> float:
        return self.clock.informative / 5

    def _has_paused(self) -> bool:
        samples = self.clock.samples
        return self.clock.informative < _FIRST_SAMPLES or (samples >= 64 and samples.bit_count() == 1)

    def _centre_simplices(self, g: Tensor, old: Tensor) -> None:
        for number, part in enumerate(self.parts):
            for values in (old[part.place], g[part.place]) if part.kind == "simplex" else ():
                first = float(values[0])
                rest = float(values.sub_(first).mean())
                values.sub_(rest)
                self.scales.levels[number] = (first + rest) * (first + rest)

    def _take(self, g: Tensor, old: Tensor, size: float, stretches: list[Stretch]) -> None:
        if size == 0 and self.clock.samples == 0:
            return self._follow_r_alone(stretches)
        is_waiting = self.clock.informative < _FIRST_SAMPLES
        if is_waiting and size > 0 and not self.pacing.is_informative(size, Seen(), self.clock.share):
            self.clock, self.pacing, self.measured_at = Clock(), Pacing(), 0
        last_move = self._learn(g, old, size)
        if self.clock.informative < _FIRST_SAMPLES:
            return None

        is_due = self.clock.samples >= self.reviewed_at + max(4, self.reviewed_at // 16)
        if is_waiting or (last_move is not None and is_due):
            self._review()
        self.scales.write(self.metric.step_sizes)
        self.metric.find_roots()
        if last_move is not None:
            self._choose_pacing(last_move)
        if self._has_paused():
            self.previous.copy_(self.point)
            return None
        return self._advance(stretches)

    def _follow_r_alone(self, stretches: list[Stretch]) -> None:
        for part, first_move in zip(self.parts, self.first_moves, strict=True):
            if part.kind in ("l1", "custom"):
                z = self.point[part.place]
                part.prox(z, torch.full_like(z, math.ldexp(first_move, min(self.steps, 60))))
        for place, rate, _ in stretches:
            if rate == 0:
                self.point[place] = self.previous[place]
        for x in self.previous, self.anchor, self.average, self.origin:
            x.copy_(self.point)

    def _learn(self, g: Tensor, old: Tensor, size: float) -> float | None:
        clock, pacing, scales, v = self.clock, self.pacing, self.scales, self.estimator
        is_first = clock.samples == 0
        weight = 1.0 if is_first else pacing.weight_of(size)
        if weight < 1:
            size *= weight * weight
            g *= weight
            old *= weight
            scales.levels = [level * weight * weight for level in scales.levels]
        measures = (clock.samples + 1) % self._period == 0 or weight < 1 or pacing.step == 0
        seen = Seen()
        if measures:
            change, move = torch.sub(g, old, out=self._work), torch.sub(self.point, self.previous, out=self._move)
            seen = Seen(self.metric.size(change), self.metric.length(move), float(change.dot(move)))
        clock.informative += is_first or pacing.is_informative(size, seen, clock.share)
        clock.samples += 1

        pacing.add_size(clock, size)
        scales.squares.mul_(1 - clock.weight(LONG)).addcmul_(g, g, value=clock.weight(LONG))
        self.anchor.lerp_(self.point, clock.weight(SHORT))
        if is_first:
            v.copy_(old)
        noise = old.sub_(v, alpha=weight)
        if measures:
            since, self.measured_at = clock.samples - self.measured_at, clock.samples
            pacing.add_seen(clock, since, seen)
            if not self.shares_samples:
                pacing.renewal = 1.0
            scales.changes.mul_(1 - clock.weight(MIDDLE, since)).addcmul_(
                change, change, value=clock.weight(MIDDLE, since)
            )
            self.metric.observe(clock.weight(LONG, since), noise, change)
        torch.add(g.add_(v, alpha=1 - weight) if weight < 1 else g, noise, alpha=pacing.renewal - 1, out=v)
        return seen.move if measures else None

    def _review(self) -> None:
        samples, count = self.clock.samples, self.clock.informative
        since, self.reviewed_at = samples - self.reviewed_at, samples
        gone = torch.sub(self.anchor, self.origin, out=self._work)
        self.scales.review(self.clock, since / samples, self.first_moves, gone, self.metric.step_sizes)
        self.metric.turn(self.scales.squares, self.pacing.dissipation if count > 32 else None)

    def _choose_pacing(self, last_move: float) -> None:
        others = self.anchor, self.average, self.origin
        spacing = [self.metric.length(torch.sub(self.point, other, out=self._work)) for other in others]
        for part, first_move in zip(self.parts, self.first_moves, strict=True):
            spacing[2] += (first_move / self.clock.informative) ** 2 / float(self.metric.step_sizes[part.place].mean())
        since, self.paced_at = min(self.clock.samples - self.paced_at, self._period), self.clock.samples
        self.pacing.choose(self.clock, since, spacing, last_move, self.shares_samples)

    def _advance(self, stretches: list[Stretch]) -> None:
        pacing, scales, direction = self.pacing, self.metric.step_sizes, self.metric.damped(self.estimator)
        z, moved = self.point, self.previous
        for place, rate, _ in stretches:
            torch.lerp(z[place], self.anchor[place], min(rate * pacing.pull, 1.0), out=moved[place])
            moved[place].addcmul_(scales[place], direction[place], value=-rate * pacing.step)
            self._work[place if self._proxed else slice(0)] = rate or 1.0
        held = [place for place, rate, _ in stretches if rate == 0]
        for part in self._proxed:
            # A held coordinate has a step here too, since a prox cannot have none. It is put back below.
            steps = self._work[part.place].mul_(scales[part.place]).mul_(pacing.step)
            if not part.is_separable:
                steps.fill_(float(steps.min()))
            subgradient = self.subgradient[part.place]
            before = moved[part.place].addcmul_(steps, subgradient, value=self._persistence).clone()
            part.prox(moved[part.place], steps.mul_(1 + self._persistence))
            torch.div(before.sub_(moved[part.place]), steps, out=subgradient)
        for place, _, haste in stretches:
            self.average[place].lerp_(moved[place], min(haste * pacing.averaging, 1.0))
        for place in held:
            # Its average stands, so the point comes to that. Else their gap would pass for drift.
            moved[place] = z[place].lerp_(self.average[place], pacing.averaging)
        self.point, self.previous = moved, z
