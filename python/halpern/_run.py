import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self, TypeVar, Unpack

from halpern import _native
from halpern._api import _showing_keywords
from halpern._command import Call
from halpern._errors import InputError
from halpern._method import Method
from halpern._numbers import Array, Number, finite_text, from_text
from halpern._options import SolveOptions
from halpern._results import Record, Solution

T = TypeVar("T")

_MOST_STEPS = 2**53


class Run:
    """A solve that goes on when you say so. It takes the problems and the keywords of solve.

        run = Run(payoff, method="storm", seed=1)
        run.advance(1000)
        print(run.steps, run.point)

    However the steps are split, the point is that of one solve with as many. A pickled or copied run goes on with the
    same bits. It holds its arrays, but reads a file again, and needs functions that can be pickled.
    """

    @_showing_keywords
    def __init__(self, problem: Any, **options: Unpack[SolveOptions]) -> None:
        call = Call.on_problem("solve", problem, options)
        for name in ("PROBLEM", "--start"):  # which a copy may read from another folder
            if isinstance(path := call.values.get(name, [None])[0], bytes) and path != b"-":
                call.values[name] = [os.path.join(os.getcwdb(), path)]
        # A copy must go on with the same method, whatever becomes of its file.
        method = call.values.get("--method", [b""])[0]
        if b"\n" not in method and (b"." in method or b"/" in method):
            call.values["--method"] = [Method(Path(os.fsdecode(method)))._option_value()]
        self.__setstate__((call, b"", 0, 0.0))

    def __setstate__(self, state: tuple[Call, bytes, int, float]) -> None:
        self._call = state[0].fresh()
        self._lock = threading.RLock()
        self._run = self._perform(lambda on_main_thread: _native.Run(self._call, *state[1:], on_main_thread))

    def __getstate__(self) -> tuple[Call, bytes, int, float]:
        return self._call.fresh(), *self._perform(lambda _: self._run.save())

    def _perform(self, work: Callable[[bool], T]) -> T:
        with self._lock:
            return self._call.perform(work, Solution, stacklevel=4)

    def advance(self, n: Number = 1) -> Self:
        """Take n more steps, or fewer if the run ends first. After Ctrl-C or any other exception it can go on."""
        count = n if type(n) is int else from_text(finite_text(n, "n"))
        if count < 0 or count != int(count):
            raise InputError(f"n is {n!r}, but must be a whole number that is at least 0")
        self._perform(lambda on_main_thread: self._run.advance(min(int(count), _MOST_STEPS), on_main_thread))
        return self

    @property
    def steps(self) -> int:
        return self._perform(lambda _: self._run.steps())

    @property
    def status(self) -> str | None:
        """Why the run has ended, as a solve's status says it; None while it can go on."""
        return self._perform(lambda _: self._run.status())

    @property
    def point(self) -> Array:
        """z, which for a saddle problem is x followed by y."""
        point: Array = Record({"z": self._perform(self._run.point)}).z
        return point

    def result(self) -> Solution:
        """What solve returns for the steps so far, with the measures and the guarantee."""
        with self._lock:
            self._perform(self._run.reply)
            return self._call.result(Solution)

    def __repr__(self) -> str:
        return f"<Run: {self.status or 'running'} after {self.steps} steps>"
