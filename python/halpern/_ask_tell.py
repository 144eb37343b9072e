import operator
import warnings
from collections.abc import Mapping
from typing import Any

from halpern import _native
from halpern._bridge import Bridge
from halpern._errors import InputError, InputWarning
from halpern._numbers import DOUBLE_BITS, Array, as_vector, pack, unpack
from halpern._problems import ProxLike, as_prox

# The vectors of a state that has one step size for each block, as earlier releases wrote it.
_BLOCK_VECTORS = ("point", "previous", "estimator", "anchor", "step_sizes")


class AskTell:
    """`adaptive`, in a loop of your own. It needs no constants and no horizon.

        loop = AskTell(size=3)
        for batch in batches:
            current, previous = loop.ask()
            loop.tell(gradient(current, batch), gradient(previous, batch))
        answer = loop.point

    Variables may be in any units. A start outside the domain is moved into it.
    """

    def __init__(
        self, prox: ProxLike = None, *, size: int | None = None, start: Any = None, precision: int | None = None
    ) -> None:
        self._prox = as_prox(prox, size, start)
        self._precision = precision
        self._bits = 0 if precision is None else operator.index(precision)
        self._bridge = Bridge(self._prox, start)  # the native loop only borrows it
        kind = _native.DoubleAskTell if precision is None else _native.PreciseAskTell
        self._loop = kind(self._bridge, DOUBLE_BITS if precision is None else self._bits)

    def ask(self) -> tuple[Array, Array]:
        """The current point and the previous one. Asking again gives the same two."""
        current, previous = self._loop.ask()
        return unpack(current, self._bits), unpack(previous, self._bits)

    def tell(self, at_current: Any, at_previous: Any) -> None:
        """Take a step, given the operator's estimates at those two points, both from one and the same sample.

        If this raises InputError, nothing has changed. It warns if it can tell that the two had different samples.
        """
        what = f"the oracle's estimate at step {self.steps}"
        told = len(self._loop.notes())
        self._loop.tell(*(pack(value, self._prox.size, what, self._bits) for value in (at_current, at_previous)))
        for note in self._loop.notes()[told:]:
            warnings.warn(note, InputWarning, stacklevel=2)

    @property
    def point(self) -> Array:
        """The answer so far, which is an average of the iterates."""
        return unpack(self._loop.point(), self._bits)

    @property
    def last_iterate(self) -> Array:
        """The current point of ask()."""
        return self.ask()[0]

    @property
    def steps(self) -> int:
        return self._loop.steps()

    def state_dict(self) -> dict[str, Any]:
        """All that an AskTell with the same prox and precision needs to go on from here: some numbers and arrays."""
        vectors, numbers, counts = self._loop.state()
        return {
            "steps": self.steps,
            "start": unpack(self._loop.start(), self._bits),
            **{name: unpack(vector, self._bits) for name, vector in vectors},
            **{name: unpack(number, self._bits).item() for name, number in numbers.items()},
            **counts,
        }

    def load_state_dict(self, state: Mapping[str, Any]) -> None:
        def field(name: str) -> Any:
            if name not in state:
                raise InputError(f"the state has no {name!r}, so it is not from state_dict()")
            return state[name]

        def packed(name: str, size: int) -> bytes:
            return pack(field(name), size, f"the state's {name}", self._bits)

        steps = operator.index(field("steps"))
        loaded = AskTell(self._prox, start=field("start"), precision=self._precision)
        vectors, numbers, counts = loaded._loop.state()
        sizes = {name: len(unpack(vector, self._bits)) for name, vector in vectors}
        if "average" not in state:
            sizes, numbers, counts = dict.fromkeys(_BLOCK_VECTORS, self._prox.size), {}, {}
            sizes["step_sizes"] = len(as_vector(field("step_sizes"), None, "the state's step_sizes", exact=False))
        loaded._loop.restore(
            steps,
            [(packed(name, size), size) for name, size in sizes.items()],
            {name: packed(name, 1) for name in numbers},
            {name: operator.index(field(name)) for name in counts},
        )
        self._loop, self._bridge = loaded._loop, loaded._bridge

    def __getstate__(self) -> tuple[Any, ...]:
        return self._prox, self._precision, self.state_dict()

    def __setstate__(self, saved: tuple[Any, ...]) -> None:
        self._prox, self._precision, state = saved
        self._bits = self._precision or 0
        self.load_state_dict(state)
