"""The numbers of a step, as in clock.hpp and pacing.hpp."""

import math
from dataclasses import dataclass

LONG, MIDDLE, SHORT, BRIEF = 2, 4, 8, 16  # the powers of Clock.weight
_NEGLIGIBLE = 0.01


def ratio(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator > 0 else 0.0


def _clamp(value: float, lowest: float, highest: float) -> float:
    return min(max(value, lowest), highest)


@dataclass
class Clock:
    samples: int = 0
    informative: int = 0

    @property
    def share(self) -> float:
        return self.informative / self.samples if self.samples else 1.0

    def weight(self, power: float, since: int = 1) -> float:
        once = power * self.share / (self.informative + power - 1)
        return once if since == 1 else 1 - (1 - once) ** since


@dataclass
class Seen:
    change: float = 0.0
    move: float = 0.0
    curvature: float = 0.0


@dataclass
class Pacing:
    step: float = 0.0
    pull: float = 0.0
    renewal: float = 0.0
    averaging: float = 0.0

    size: float = 0.0
    peak: float = 0.0
    change: float = 0.0
    move: float = 0.0
    curvature: float = 0.0
    long_change: float = 0.0
    long_move: float = 0.0
    jitter: float = 0.0
    lag: float = 0.0
    reach: float = 0.0

    def weight_of(self, size: float) -> float:
        return math.sqrt(30 * self.peak / size) if size > 30 * self.peak else 1.0

    def is_informative(self, size: float, seen: Seen, share: float) -> bool:
        is_large = size >= self.size * min(_NEGLIGIBLE / share, 0.5)
        return is_large or ratio(seen.change, seen.move) * share > _NEGLIGIBLE * ratio(self.change, self.move)

    def add_size(self, clock: Clock, size: float) -> None:
        self.peak = max(self.peak * (1 - clock.weight(MIDDLE)), size)
        self.size += clock.weight(SHORT) * (size - self.size)

    def add_seen(self, clock: Clock, since: int, seen: Seen) -> None:
        weight, long_weight = clock.weight(SHORT, since), clock.weight(LONG, since)
        self.change += weight * (seen.change - self.change)
        self.move += weight * (seen.move - self.move)
        self.curvature += weight * (seen.curvature - self.curvature)
        self.long_change += long_weight * (seen.change - self.long_change)
        self.long_move += long_weight * (seen.move - self.long_move)

        count = clock.informative
        kalman = 3 * math.sqrt(ratio(self._stiffness * self.move, self.size))
        travel = 0.3 * math.sqrt(ratio(seen.move, self.reach))
        self.renewal = min(1.0, clock.share * (1 / (count + 1) + count ** (-2 / 3) / 2) + kalman + travel)

    def choose(self, clock: Clock, since: int, spacing: list[float], last_move: float, shared: bool) -> None:
        to_anchor, to_average, self.reach = spacing
        weight = clock.weight(BRIEF, since)
        self.jitter += weight * (to_anchor - self.jitter)
        self.lag += weight * (to_average - self.lag)

        self.averaging = clock.weight(2 + min(8 * self.renewal, 2))
        if self.lag > 4 * self.jitter:
            haste = min(1.0, 2 * clock.weight(BRIEF))
            self.averaging = max(self.averaging, haste * (1 - 2 * math.sqrt(self.jitter / self.lag)))

        wanted = max(self._smooth_step(clock) if shared else 0.0, self._rough_step(clock, since))
        self.step = min(wanted, self._longest_step(clock, last_move))

        self.pull = (6 - 5.5 * self.dissipation) * clock.share / (clock.informative + 8)

    @property
    def dissipation(self) -> float:
        return _clamp(2 * ratio(self.curvature, self.step * self.change), 0, 1)

    @property
    def _stiffness(self) -> float:
        return max(ratio(self.change, self.move), ratio(self.long_change, self.long_move))

    def _crossing_step(self, clock: Clock) -> float:
        return math.sqrt(ratio(self.reach * clock.share, self.size))

    def _smooth_step(self, clock: Clock) -> float:
        if self._stiffness == 0:
            return math.inf
        curvature = max(ratio(self.curvature, self.move), 0.0)
        rotating = 1.4 * math.sqrt(clock.share / (self._stiffness * (clock.informative + 3)))
        return rotating + curvature / self._stiffness / 10

    def _rough_step(self, clock: Clock, since: int) -> float:
        time = clock.informative + 3
        drift = max(self.lag - self.jitter, 0.0)
        drifting = 1.7 * drift / self.jitter if self.jitter > 0 else 1.0
        rough = _clamp(1.4 * drifting, 0.4, 2) * self._crossing_step(clock) / math.sqrt(time)
        if self.change > 0 and self.step > 0:
            allowed_change = 40 * _clamp(drifting * drifting, 0.1, 30) / time * self.size
            weight = clock.weight(SHORT, since)
            rough = min(rough, self.step * min(1 + 2 * weight, (allowed_change / self.change) ** weight))
        return max(rough, 3 * math.sqrt(ratio(drift * clock.share, self.size * time)))

    def _longest_step(self, clock: Clock, last_move: float) -> float:
        longest = 3 * self._crossing_step(clock)
        if last_move == 0 or self.step == 0:
            return longest
        return min(longest, 4 * self.step * clock.share * math.sqrt(self.reach / last_move / clock.informative))
