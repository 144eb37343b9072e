"""Results as matplotlib plots. matplotlib is imported only when a plot is asked for."""

import math
import statistics
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from halpern._display import labelled, ranked
from halpern._errors import InputError
from halpern._numbers import Array

_COSTS = {"oracle_calls": "oracle calls", "seconds": "seconds"}
_BOUND = {"color": "#222222", "linestyle": "--"}
_LEADERS = 5
_PANEL_COLUMNS = 4
_MOST_BARS = 40


def _figure(width: float, height: float) -> Any:
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plot() needs matplotlib: pip install matplotlib") from error
    return pyplot.figure(figsize=(width, height), layout="constrained")


def _axes(ax: Any, height: float = 4) -> Any:
    return _figure(6.4, height).add_subplot() if ax is None else ax


def _literal(text: str) -> str:
    """matplotlib would read what is between two dollar signs as a formula."""
    return text.replace("$", r"\$")


def _floats(values: Any) -> Array:
    return np.array([math.nan if value is None else float(value) for value in values])


def _positive(values: Any) -> Array:
    """NaN, which leaves a hole in a curve, for what a logarithmic axis cannot show."""
    numbers = _floats(values)
    return np.where(np.isfinite(numbers) & (numbers > 0), numbers, math.nan)


def _curve(ax: Any, x: Any, y: Any, **style: Any) -> None:
    x, y = _positive(x), _positive(y)
    shown = np.count_nonzero(np.isfinite(x) & np.isfinite(y))
    if shown:
        ax.plot(x, y, marker="o" if shown == 1 else None, **style)


def _band(ax: Any, x: Any, low: Any, high: Any, colour: str) -> None:
    x, low, high = _positive(x), _positive(low), _positive(high)
    if np.isfinite(x + low + high).any():
        ax.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)


def _finish(ax: Any, x_label: str, y_label: str = "") -> Any:
    if not any(other.lines for other in ax.get_shared_y_axes().get_siblings(ax)):
        ax.set(xlim=(1, 10), ylim=(0.1, 1))  # the limits of empty axes hold 0
    ax.set(xscale="log", yscale="log", xlabel=x_label, ylabel=y_label)
    ax.grid(color="#e2e2e2")
    if ax.get_legend_handles_labels()[0]:
        ax.legend(fontsize="small", frameon=False)
    return ax


def _require_choice(x: str, choices: Sequence[str]) -> None:
    if x not in choices:
        raise InputError(f"x is {x!r}, but must be one of: {', '.join(choices)}")


def plot_point(solution: Mapping[str, Any], ax: Any) -> Any:
    ax = _axes(ax)
    parts = {key: _floats(solution[key]) for key in "xyz" if key in solution}
    few = sum(map(len, parts.values())) <= _MOST_BARS
    names: list[str] = []
    first = 0
    for key, values in parts.items():
        places = first + np.arange(len(values))
        first += len(values)
        if few:
            ax.bar(places, values, label=key)
            given = solution.get(f"{key}_names") or []
            names += given if len(given) == len(values) else [f"{key}{i + 1}" for i in range(len(values))]
        else:
            ax.plot(places, values, ".", markersize=3, label=key)
    if few:
        ax.set_xticks(range(first), [_literal(name) for name in names], rotation=90)
    ax.set(title=f"{solution['method']}: {solution['status']}", xlabel="coordinate", ylabel="value")
    ax.legend(frameon=False)
    return ax


def plot_trace(solution: Mapping[str, Any], ax: Any, x: str) -> Any:
    _require_choice(x, ["steps", *_COSTS])
    ax, trace = _axes(ax), solution["trace"]
    if "residual_rms" in trace:
        _curve(ax, trace[x], trace["residual_rms"], label="rms residual", color="C0")
        _band(ax, trace[x], trace["residual_min"], trace["residual_max"], "C0")
    else:
        _curve(ax, trace[x], trace["residual"], label="residual", color="C0")
    _curve(ax, trace[x], trace["gap"], label="gap", color="C1")
    _curve(ax, trace[x], trace["bound"], label="proved bound on the rms residual", **_BOUND)
    ax.set_title(f"{solution['method']}: {solution['status']}")
    return _finish(ax, _COSTS.get(x, x), "error")


def _shared_range(entrants: Sequence[Any]) -> tuple[float, float] | None:
    """As in the report: a run that blows up, or one that reaches rounding error, must not flatten the others."""
    curves = [means for entrant in entrants if (means := [p["mean"] for p in entrant["curve"] if p["mean"] > 0])]
    if not curves:
        return None
    high = min(max(map(max, curves)), 10 * min(means[0] for means in curves))
    low = max(min(map(min, curves)), statistics.median_low(map(min, curves)) / 1000)
    return min(low, high) / 1.2, high * 1.2


def plot_comparison(comparison: Mapping[str, Any], ax: Any, x: str) -> Any:
    _require_choice(x, list(_COSTS))
    entrants = ranked(comparison)

    def costs(entrant: Any) -> Any:
        return comparison["seconds"][entrant["name"]] if x == "seconds" else [p[x] for p in entrant["curve"]]

    def draw(on: Any, entrant: Any, **style: Any) -> None:
        stroke = {"certified": "--", "paper": ":"}.get(entrant["name"].rpartition("-")[2], "-")
        style = {"color": entrant["colour"], "linestyle": stroke} | style
        _curve(on, costs(entrant), [point["mean"] for point in entrant["curve"]], **style)

    panels: list[Any] = []
    if ax is None and len(entrants) > 1:
        columns = min(_PANEL_COLUMNS, len(entrants))
        rows = math.ceil(len(entrants) / columns)
        figure = _figure(9, 3.6 + 1.7 * rows)
        above, below = figure.add_gridspec(2, 1, height_ratios=[3.6, 1.7 * rows])
        ax, grid = figure.add_subplot(above), below.subgridspec(rows, columns)
        panels = [figure.add_subplot(grid[k], sharex=ax, sharey=ax) for k in range(len(entrants))]
    ax = _axes(ax)

    for entrant in entrants[:_LEADERS]:
        draw(ax, entrant, label=f"{entrant['rank']}. {_literal(labelled(entrant))}")
    for k, (panel, entrant) in enumerate(zip(panels, entrants, strict=False)):
        if k > 0:
            draw(panel, entrants[0], color="#bbbbbb", linestyle="-")
        draw(panel, entrant)
        low, high = ([point[side] for point in entrant["curve"]] for side in ("min", "max"))
        _band(panel, costs(entrant), low, high, entrant["colour"])
        final = "diverged" if entrant["final"] is None else f"{entrant['final']:.3g}"
        remark = final + (", reconstruction" if entrant["reconstruction"] else "")
        panel.set_title(f"{entrant['rank']}. {_literal(entrant['name'])}\n{remark}", fontsize="small", loc="left")
        _finish(panel, "").tick_params(which="both", labelsize="small", labelleft=k % _PANEL_COLUMNS == 0)

    ax.set_title(f"The best {_LEADERS} of {len(entrants)} methods" if len(entrants) > _LEADERS else "")
    _finish(ax, _COSTS[x], f"mean {comparison['measure']}")
    if limits := _shared_range(entrants):
        ax.set_ylim(limits)
    if spent := [cost for entrant in entrants for cost in costs(entrant) if cost > 0]:
        ax.set_xlim(max(min(spent), max(spent) / 1e4) / 1.2, max(spent) * 1.2)
    return ax


def plot_learning(learning: Mapping[str, Any], ax: Any) -> Any:
    ax, records = _axes(ax), learning["records"]
    rounds = [record["rounds"] for record in records]
    for measure, colour in (("gap", "C0"), ("regret", "C1")):
        _curve(ax, rounds, [record[measure] for record in records], label=measure, color=colour)
        bounds = [record[f"{measure}_bound"] for record in records]
        _curve(ax, rounds, bounds, label=f"proved bound on the {measure}", color=colour, linestyle="--")
    return _finish(ax, "rounds", "mean over the runs")


def plot_bounds(proof: Mapping[str, Any], ax: Any) -> Any:
    ax, steps = _axes(ax), np.logspace(0, 9, 19)
    if proof["constant"] is not None:
        _curve(ax, steps, float(proof["constant"]) / steps ** float(proof["rate"]), label="certified")
    if proof["paper_constant"] is not None:
        rate = 0.5 if proof["method"] == "storm" else 0.25
        _curve(ax, steps, proof["paper_constant"] / steps**rate, label="the paper's, with its own schedule", **_BOUND)
    ax.set_title(f"{proof['method']}: {proof['verdict']}")
    return _finish(ax, "steps", "bound on the rms residual")


def plot_method_bound(proof: Mapping[str, Any], ax: Any) -> Any:
    ax = _axes(ax)
    if "at" in proof:
        steps, bounds, errors = np.array([proof["at"]]), [proof["bound"]], [proof["attained"]]
    else:
        steps = np.array([each["t"] for each in proof["attained_errors"]] or [1, 10_000])
        errors = [each["error"] for each in proof["attained_errors"]] or [None, None]
        bounds = [proof["constant"] and float(proof["constant"]) / t ** float(proof["rate"]) for t in steps]
    _curve(ax, steps, errors, label="attained in the plane")
    if proof["verdict"] == "proved":
        _curve(ax, steps, bounds, label="proved", **_BOUND)
    ax.set_title(f"{_literal(proof['method'])}: {proof['verdict']}")
    return _finish(ax, "steps", "tangent residual" if proof["measure"] == "tangent" else "residual")


def _dots(ax: Any, values: Mapping[str, Any], label: str) -> Any:
    """A row for each name, with its value on a logarithmic axis."""
    ax = _axes(ax, height=1.2 + 0.22 * len(values))
    ax.set(xscale="log", xlabel=label, ylim=(max(1, len(values)) - 0.5, -0.5))
    numbers = _positive(values.values())
    if np.isfinite(numbers).any():
        ax.plot(numbers, range(len(values)), "o")
        ax.set_xlim(np.nanmin(numbers) / 10, np.nanmax(numbers) * 10)
    ax.set_yticks(range(len(values)), [_literal(name) for name in values])
    ax.grid(color="#e2e2e2")
    return ax


def plot_claims(certification: Mapping[str, Any], ax: Any) -> Any:
    ratios = {f"{claim['name']}: {claim['verdict']}": claim["tightest"] for claim in certification["claims"]}
    ax = _dots(ax, ratios, "largest left side / right side")
    ax.axvline(1, **_BOUND)
    ax.set_xlim(right=max(2, ax.get_xlim()[1]))
    return ax


def plot_enclosures(verification: Mapping[str, Any], ax: Any) -> Any:
    bounds = {key: verification[key][1] for key in ("residual", "gap") if verification.get(key)}
    value = verification.get("objective")
    if value and None not in value:
        bounds["objective's uncertainty"] = value[1] - value[0]
    return _dots(ax, {name + (" = 0" if bound == 0 else ""): bound for name, bound in bounds.items()}, "at most")
