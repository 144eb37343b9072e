"""The keywords of each function. `halpern COMMAND --help` explains them."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

from halpern._method import Method
from halpern._numbers import Number

Path: TypeAlias = str | os.PathLike[str]
Given: TypeAlias = Number | None


class _Output(TypedDict, total=False):
    output: Path | None


class _Report(_Output, total=False):
    report: Path | None


class _Reading(TypedDict, total=False):
    kind: Literal["game", "robust-ls"] | None
    row_minimizes: bool
    maximize: bool
    target: str | int | None
    scale: Literal["standardize", "unit-rows", "none"] | None
    x_radius: Given
    y_radius: Given
    weight: Given
    drop_text_columns: bool
    drop_incomplete_rows: bool
    header: bool | None
    row_names: bool | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None


class _Sampling(TypedDict, total=False):
    oracle: Literal["exact", "uniform", "weighted", "played"] | None
    noise: Given


class _Running(TypedDict, total=False):
    steps: Given
    seed: int | None
    threads: int | None


class _Parameters(TypedDict, total=False):
    a: Given
    c: Given
    H: Given
    power: Given


class _Constants(TypedDict, total=False):
    L: Given
    B: Given
    sigma: Given
    Lambda: Given
    D: Given


class _MethodFile(TypedDict, total=False):
    set: Mapping[str, Number] | None
    mu: Given
    rho: Given


class SolveOptions(_Reading, _Sampling, _Running, _Parameters, _Constants, _MethodFile, _Report, total=False):
    method: Method | Path | None
    schedule: Literal["certified", "paper", "tuned"] | None
    batch: int | None
    confidence: Given
    confidence_calls: Given
    tol: Given
    time_limit: Given
    precision: int | None
    kernel: Literal["tuned", "generic"] | None
    start: Any
    trace: bool | Path | None
    replicas: int | None
    checkpoint: Path | None


class VerifyOptions(_Reading, _Output, total=False):
    L: Given
    precision: int | None
    coq: Path | None


class CertifyOptions(_Reading, _Sampling, _Running, _Parameters, _Constants, _MethodFile, _Report, total=False):
    method: Method | Path | None
    unconstrained: bool
    claim: str | Sequence[str] | None
    tighten: Given
    precision: int | None
    problems: int | None
    dimension: int | None
    instance: str | None


class FactsOptions(_Report, total=False):
    method: str | None
    a: Given
    c: Given
    H: Given
    L: Given
    B: Given
    Lambda: Given
    range: bool


class ScheduleOptions(_Parameters, _Constants, _Report, total=False):
    method: str | None
    coq: Path | None
    every_D: bool
    steps: Given
    variables: int | None
    scale: Given


class MethodOptions(_Parameters, _Constants, _MethodFile, _Report, total=False):
    at: Given
    measure: Literal["tangent", "residual"] | None
    optimize: str | Sequence[str] | None
    unconstrained: bool
    time_limit: Given
    threads: int | None
    coq: Path | None
    latex: Path | None


class LearnOptions(_Reading, _Sampling, _Running, _Report, total=False):
    replicas: int | None


class CompareOptions(LearnOptions, _Constants, _MethodFile, total=False):
    method: Method | Path | Sequence[Method | Path] | None
    measure: Literal["gap", "residual"] | None
    tuning_steps: Given
    trials: int | None
