import operator
from typing import Any

from halpern import _native
from halpern._bridge import Bridge
from halpern._numbers import DOUBLE_BITS, Array, Number, finite_text, pack, unpack
from halpern._problems import ProxLike, as_prox


class Learner:
    """One player, who sees only a noisy gradient of its own loss and needs no horizon.

    Its step is 1 / (H (t + a)^power), and its anchor's weight a / (t + a). Players who share these take the steps of
    `single-call` on the whole game; learn(game).schedule has values for which regret and gap are bounded.
    """

    def __init__(
        self,
        strategy_set: ProxLike,
        *,
        H: Number,
        a: Number = 2,
        power: Number = 0.75,
        start: Any = None,
        precision: int | None = None,
    ) -> None:
        self._bridge = Bridge(as_prox(strategy_set, None, start), start)  # the native learner only borrows it
        self._bits = 0 if precision is None else operator.index(precision)
        kind = _native.DoubleLearner if precision is None else _native.PreciseLearner
        schedule = finite_text(a, "a"), finite_text(H, "H"), finite_text(power, "power")
        self._learner = kind(self._bridge, *schedule, DOUBLE_BITS if precision is None else self._bits)

    def action(self) -> Array:
        """What to play in this round."""
        return unpack(self._learner.action(), self._bits)

    def observe(self, feedback: Any) -> None:
        """End the round with an estimate of the loss's gradient in this player's action.

        If this raises, the learner stays as it was.
        """
        self._learner.observe(pack(feedback, self._bridge.size, "the feedback", self._bits))

    @property
    def rounds(self) -> int:
        return self._learner.rounds()
