"""What the functions return: the command's JSON, with numbers and arrays in place of its strings and lists."""

import math
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

import numpy as np

from halpern import _display, _plots
from halpern._errors import InputError
from halpern._numbers import NUMBER, Array, from_text
from halpern._openspiel import GameTree

Real: TypeAlias = float | Decimal
Enclosure: TypeAlias = list[Decimal] | None

_VECTORS = ("x", "y", "z", "last_iterate", "reduced_costs")


def _verbatim(value: Any) -> Any:
    """Keeps text as text, although a name or a hash may look like a number."""
    if isinstance(value, list):
        return [_verbatim(entry) for entry in value]
    if not isinstance(value, dict):
        return value
    record = Record({})
    vars(record).update(value)
    return record


def _value(key: str, value: Any) -> Any:
    if key.endswith("_names") or key == "method":
        return value  # the user's text, which may look like numbers
    if key in ("options", "inputs"):
        return _verbatim(value)
    if isinstance(value, dict):
        return Record(value)
    if isinstance(value, bytearray):
        doubles = np.frombuffer(value)
        return np.where(np.isfinite(doubles), doubles + 0.0, math.nan)
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, list) and key in _VECTORS:
        if any(isinstance(entry, str) for entry in value):
            return np.array([Decimal(entry or "nan") for entry in value], dtype=object)
        return np.array([math.nan if entry is None else entry for entry in value] if None in value else value, float)
    if isinstance(value, list):
        return [_value(key, entry) for entry in value]
    if isinstance(value, str) and NUMBER.fullmatch(value):
        return int(Decimal(value)) if key in ("t", "seed") else from_text(value)
    return value


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, Mapping):
        return (
            isinstance(second, Mapping)
            and first.keys() == second.keys()
            and all(_same(first[key], second[key]) for key in first)
        )
    if isinstance(first, np.ndarray) or isinstance(second, np.ndarray):
        first, second = np.asarray(first), np.asarray(second)
        return first.shape == second.shape and bool(((first == second) | (first != first) & (second != second)).all())
    return bool(first == second)


class Record(Mapping[str, Any]):
    """A JSON object whose keys are also attributes. == compares what was found, and not how it was asked for."""

    _ignored_by_eq: ClassVar[tuple[str, ...]] = ("version", "command", "options", "inputs")

    def __init__(self, fields: Mapping[str, Any]) -> None:
        vars(self).update({key: _value(key, value) for key, value in fields.items()})

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"this result has no {name!r}; it has: {', '.join(self)}")

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))

    def __eq__(self, other: object) -> bool:
        ignored = dict.fromkeys(self._ignored_by_eq)
        return isinstance(other, Mapping) and _same({**self, **ignored}, {**other, **ignored})

    def __repr__(self) -> str:
        return f"Record({vars(self)!r})"


class Result(Record):
    """A command's result. It prints as the command's summary, and `notes` holds its warnings."""

    __slots__ = ("_summary", "notes")
    _summary: str
    notes: list[str]
    format: int
    version: str
    command: str
    options: Record
    inputs: list[Record]

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return _display.summary_html(self._summary, self.notes)


def _precise(fields: Mapping[str, Any]) -> Record:
    parts = {key: fields[key] for key in "xyz" if isinstance(fields.get(key), list)}
    long = {key: list(map(str, part)) for key, part in parts.items() if part and isinstance(part[0], Decimal)}
    precise = Record(long)
    if fields.get("ray") and (ray := _precise(fields["ray"])):
        vars(precise)["ray"] = ray
    return precise


class Solution(Result):
    """A saddle problem has x and y, and any other z. Under `precision` the numbers are Decimals.

    Where the precision was raised and floats have too few digits for the answer, `precise` has the point or the ray as
    Decimals, and verify and start use those. It is else empty.
    """

    __slots__ = ("_tree", "precise")
    _tree: GameTree | None
    precise: Record

    status: str
    method: str
    oracle: str
    schedule: Record | None
    constants: Record
    seed: int
    steps: int
    oracle_calls: int
    seconds: float
    residual: Real | None
    residual_estimate: Real | None
    gap: Real | None
    objective: Real | None
    guarantee: Record | None
    batch: int
    confidence: Record | None
    x: Array
    y: Array
    z: Array
    last_iterate: Array
    behavior: list[Record]
    trace: dict[str, Array]

    def __init__(self, fields: Mapping[str, Any]) -> None:
        super().__init__(fields)
        self.precise = _precise(fields)

    def to_openspiel(self) -> Any:
        """The strategies as an OpenSpiel policy, if the problem came from from_openspiel."""
        tree: GameTree | None = getattr(self, "_tree", None)
        if tree is None:
            raise InputError("only the solution of a problem from from_openspiel can be an OpenSpiel policy")
        return tree.policy(self)

    def _set_trace(self, rows: list[list[str]], precise: bool) -> None:
        def numbers(name: str, cells: list[str]) -> Array:
            if name in ("steps", "oracle_calls", "replicas"):
                return np.array(cells, dtype=np.int64)
            number = Decimal if precise and name not in ("seconds", "bound") else float
            return np.array([number(cell or "nan") for cell in cells])

        self.trace = {name: numbers(name, cells) for name, *cells in zip(*rows, strict=True)}

    def plot(self, ax: Any = None, *, x: str = "steps") -> Any:
        """Draw the error against "steps", "oracle_calls" or "seconds" if solve had trace=True, and else the point.

        Like every plot(), it needs matplotlib, draws on `ax` or a new figure, and returns the Axes.
        """
        if "trace" in self:
            return _plots.plot_trace(self, ax, x)
        if x != "steps":
            raise InputError(f"a plot against {x} needs a trace: solve(..., trace=True)")
        return _plots.plot_point(self, ax)

    def _repr_html_(self) -> str:
        return _display.solution_html(self._summary, self.notes)


class Verification(Result):
    """Each enclosure is [lower, upper], or None where no bound could be proved."""

    residual: Enclosure
    gap: Enclosure
    objective: Enclosure
    repaired: bool
    largest_move: Decimal
    L: Decimal | Fraction

    def plot(self, ax: Any = None) -> Any:
        """Draw the proved upper bounds with matplotlib, and return the Axes."""
        return _plots.plot_enclosures(self, ax)


class Certification(Result):
    """True unless a claim is refuted or undecided. Only the verdict `proved` is a proof."""

    verdict: str
    claims: list[Record]

    def __bool__(self) -> bool:
        return self.verdict in ("proved", "holds")

    def plot(self, ax: Any = None) -> Any:
        """Draw how near each claim came to failing with matplotlib, and return the Axes."""
        return _plots.plot_claims(self, ax)


class ScheduleCertification(Result):
    """True if rms residual ≤ constant / t^rate is proved."""

    verdict: str
    schedule: Record
    constant: Real | None
    rate: Real | None
    paper_constant: float | None
    attained_constant: Real | None
    rounding: Record | None

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def plot(self, ax: Any = None) -> Any:
        """Draw the proved bound and the paper's with matplotlib, and return the Axes."""
        return _plots.plot_bounds(self, ax)


class MethodCertification(Result):
    """True if the rms error is proved to be at most constant / t^rate for every t, or with `at` at most `bound`.

    Real problems reach `attained_constant`, or `attained`.
    """

    verdict: str
    measure: str
    parameters: Record
    attained_by: Record | None
    # Without `at`.
    rate: Real | None
    constant: Real | None
    attained_constant: Real | None
    attained_errors: list[Record]
    linear_rate: Real | None
    # With it.
    at: int
    estimate: float | None
    bound: Real | None
    attained: Real | None

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def plot(self, ax: Any = None) -> Any:
        """Draw the proved bound against the attained error with matplotlib, and return the Axes."""
        return _plots.plot_method_bound(self, ax)


class Comparison(Result):
    """`seconds` has each method's times along its curve. They differ from run to run, so == ignores them."""

    _ignored_by_eq = (*Record._ignored_by_eq, "seconds")
    measure: str
    methods: list[Record]
    left_out: list[Record]
    seconds: Record

    def plot(self, ax: Any = None, *, x: str = "oracle_calls") -> Any:
        """Draw the best methods' error against "oracle_calls" or "seconds" with matplotlib, and return the Axes.

        Without `ax`, the new figure also has a small panel for each method.
        """
        return _plots.plot_comparison(self, ax, x)

    def _repr_html_(self) -> str:
        return _display.comparison_html(self, self.notes)


class Learning(Result):
    players: int
    schedule: Record
    records: list[Record]

    def plot(self, ax: Any = None) -> Any:
        """Draw the gap and the regret beside their bounds with matplotlib, and return the Axes."""
        return _plots.plot_learning(self, ax)
