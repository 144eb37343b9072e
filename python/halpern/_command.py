"""Makes a request of the library. native/commands.cpp is the other end."""

import copy
import difflib
import os
import re
import threading
import warnings
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

from halpern import _native
from halpern._arrays import Arrays, matrix_numbers, stated_point
from halpern._bridge import ProblemBridge
from halpern._errors import InputError, InputWarning
from halpern._frames import point_names, target_number, with_nan
from halpern._method import Method, assignments
from halpern._numbers import typed_text
from halpern._openspiel import GameTree
from halpern._problems import Affine, Problem, Program
from halpern._results import Result, Solution

R = TypeVar("R", bound=Result)
T = TypeVar("T")


def keyword_of(flag: str) -> str:
    return "kind" if flag == "--as" else flag.removeprefix("--").replace("-", "_")


def _is_path(value: Any) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def _encoded(text: Any, what: str) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{what} holds a null character")
    return encoded


def _input_path(path: Any) -> bytes:
    encoded = _encoded(path, "the path")
    if encoded != b"-":
        os.stat(path)  # for Python's own FileNotFoundError
    return encoded


def _method_value(method: Any) -> bytes:
    """A Method, a built-in method's name, or a path."""
    if isinstance(method, Method):
        return method._option_value()
    encoded = _encoded(method, "method")
    if b"\n" in encoded:
        raise InputError("a method's text must be given as halpern.Method(text)")
    if isinstance(method, os.PathLike):
        return os.path.join(b"" if b"." in encoded else b".", _input_path(method))
    return _input_path(method) if encoded.endswith(b".method") and b"," not in encoded else encoded


def _option_values(keyword: str, form: str, value: Any) -> list[Any]:
    """`form` is how --help shows the value: nothing for a switch, FILE, yes|no and so on."""
    if isinstance(value, bool | np.bool_) and (form in ("", "yes|no") or keyword == "trace"):
        return [bool(value)]
    if form == "":
        raise InputError(f"{keyword} is {value!r}, but must be True or False")
    if form == "SOLUTION":
        return [_input_path(value) if _is_path(value) else stated_point(value)]
    if keyword == "method" and (isinstance(value, Method) or _is_path(value)):
        return [_method_value(value)]
    if _is_path(value):
        return [_encoded(value, keyword)]
    if keyword == "set":
        return list(assignments(value))
    if keyword == "claim" or form == "NAMES":
        kinds = (str, Method, os.PathLike) if keyword == "method" else str
        if np.iterable(value) and (names := list(value)) and all(isinstance(name, kinds) for name in names):
            return [encoded for name in names for encoded in _option_values(keyword, form, name)]
        raise InputError(f"{keyword} is {value!r}, but must be a name, or a list of one or more")
    if form.startswith("FILE"):
        raise InputError(f"{keyword} is {value!r}, but must be a file's name")
    return [typed_text(value, keyword).encode()]


class Call:
    """The values of a request's options, by flag. They own all that the library borrows."""

    def __init__(self, function: str, command: str, options: Mapping[str, Any]) -> None:
        self.command = command
        self.values: dict[str, list[Any]] = {}
        # The library fills in these two. A reply is its fields, its summary and its trace.
        self.reply: tuple[dict[str, Any], str, list[list[str]]] | None = None
        self.notes: list[str] = []

        self._function = function
        self._tree: GameTree | None = None
        self._names: dict[str, list[str]] = {}
        self._forms = {flag: form for flag, form in _native.options(command).items() if flag.startswith("--")}
        self._shown = [f"{key}={'...' if key == 'start' else repr(value)}" for key, value in options.items()]
        flags = {keyword_of(flag): flag for flag in self._forms}
        for keyword, value in options.items():
            if keyword not in flags:
                hint = "".join(f"; did you mean {name!r}?" for name in difflib.get_close_matches(keyword, flags, 1))
                raise TypeError(f"{command} takes no keyword {keyword!r}{hint}")
            try:
                if value is not None:
                    self.values[flags[keyword]] = _option_values(keyword, self._forms[flags[keyword]], value)
            except InputError as error:
                error.option = keyword
                raise

    @classmethod
    def on_problem(cls, command: str, problem: Any, options: Mapping[str, Any]) -> "Call":
        target = target_number(problem, options.get("target"))
        call = cls(command.split()[0], command, options if target is None else {**options, "target": target})
        call._set_problem(with_nan(problem))
        call._names = point_names(problem, options.get("kind") or "game", target)
        return call

    def fresh(self) -> "Call":
        """The same request, of which nothing has been heard yet."""
        call = copy.copy(self)
        call.reply, call.notes = None, []
        return call

    @property
    def line(self) -> str:
        """For a report."""
        inputs = [self.values[name][0] for name in ("PROBLEM", "SOLUTION") if name in self.values]
        shown = [repr(os.fsdecode(given)) if isinstance(given, bytes) else "..." for given in inputs]
        return f"halpern.{self._function}({', '.join(shown + self._shown)})"

    @property
    def shows_progress(self) -> bool:
        """On a terminal. Only a problem that is known by samples alone is both slow and without any other measure."""
        problem = self.values.get("PROBLEM", [None])[0]
        return isinstance(problem, ProblemBridge) and problem.L is None

    def _set_problem(self, problem: Any) -> None:
        if _is_path(problem):
            self.values["PROBLEM"] = [_input_path(problem)]
        elif isinstance(problem, Problem):
            self._set_own_problem(problem._bridge)
        elif isinstance(problem, Affine | Program):
            self.values["PROBLEM"] = [problem._as_arrays()]
        elif isinstance(problem, GameTree):
            self.values["PROBLEM"] = [(str(problem.game), problem._text)]
            self._tree = problem
        elif callable(problem):
            raise TypeError("a function needs its constant and dimension: halpern.Problem(function, L=..., size=...)")
        else:
            self.values["PROBLEM"] = [Arrays("table", [matrix_numbers(problem, "the array")])]

    def _set_own_problem(self, bridge: ProblemBridge) -> None:
        self.values["PROBLEM"] = [bridge]
        # More threads would only wait for the GIL, and the user's functions may not expect them.
        self.values.setdefault("--threads", [b"1"])
        if bridge.sigma is None and bridge.L is not None:
            self.values.setdefault("--oracle", [b"exact"])
        elif self.values.get("--method") not in ([b"restarted"], [b"anchored"]):
            self.values.setdefault("--oracle", [b"uniform"])

    def set_solution(self, solution: Any) -> "Call":
        self.values["SOLUTION"] = _option_values("the solution", "SOLUTION", solution)
        return self

    def set_method(self, method: Any) -> "Call":
        if not isinstance(method, Method) and not _is_path(method):
            raise TypeError(f"the method must be a halpern.Method or a file's path, not {type(method).__name__}")
        self.values["METHOD"] = [_method_value(method)]
        self._shown.insert(0, repr(method))
        return self

    def _in_python_terms(self, message: str) -> str:
        return re.sub(
            r"(?<![\w/'-])--[A-Za-z][\w-]*",
            lambda flag: f"`{keyword_of(flag[0])}`" if flag[0] in self._forms else flag[0],
            message,
        )

    def result(self, kind: type[R]) -> R:
        assert self.reply is not None
        fields, summary, trace = self.reply
        result = kind(fields)
        result._summary = summary.rstrip("\n")
        result.notes = [self._in_python_terms(note) for note in self.notes]
        if isinstance(result, Solution):
            vars(result).update(self._names)
            result._tree = self._tree
            if self.values.get("--trace") == [True]:
                result._set_trace(trace, "--precision" in self.values)
        return result

    def perform(self, work: Callable[[bool], T], kind: type[Result], stacklevel: int = 3) -> T:
        """work(on_main_thread). An exception that comes after the reply, as Ctrl-C can, carries it as `result`."""
        self.reply, told = None, len(self.notes)
        try:
            done = work(threading.current_thread() is threading.main_thread())
        except BaseException as error:
            if type(error) is InputError:
                error.args = (self._in_python_terms(str(error)),)
                error.option = error.option and keyword_of(error.option)
            if self.reply is not None:
                vars(error)["result"] = self.result(kind)
            raise
        self.notes = self.notes[:told] + [note for note in self.notes[told:] if note not in self.notes[:told]]
        for note in self.notes[told:]:
            warnings.warn(self._in_python_terms(note), InputWarning, stacklevel=stacklevel)
        return done

    def run(self, kind: type[R]) -> R:
        self.perform(lambda on_main_thread: _native.run(self, on_main_thread), kind, stacklevel=4)
        return self.result(kind)
