"""Python's data as the files that the commands read, held in memory. So one reader checks every input."""

import io
import json
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from halpern import _native
from halpern._errors import InputError
from halpern._numbers import NOT_FINITE, Array, as_array, as_vector, exact_text, exact_texts
from halpern._problems import Affine


def _is_sparse(matrix: Any) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(matrix))


def _require_matrix(shape: tuple[int, ...], what: str) -> None:
    if len(shape) != 2:
        raise InputError(f"{what} has the shape {shape}, but must have two axes")


def _entry_text(value: Any, what: str, row: int, column: int) -> str:
    place = f"{what}: row {row}, column {column}"
    text = exact_text(value, place)
    if text in NOT_FINITE:
        raise InputError(f"{place} is {text}, but must be finite")
    return text


def _matrix_market(form: str, size: str, lines: list[str]) -> bytes:
    return "\n".join([f"%%MatrixMarket matrix {form} real general", size, *lines, ""]).encode()


def _dense_file(array: Array, what: str) -> bytes:
    if array.size > _native.most_entries:
        raise InputError(f"{what} has {array.size} entries, which is over the limit of {_native.most_entries}")
    if array.dtype != object:
        file = io.BytesIO()
        np.save(file, array)
        return file.getvalue()
    columns = array.T.tolist()
    lines = [_entry_text(value, what, i, j) for j, column in enumerate(columns, 1) for i, value in enumerate(column, 1)]
    return _matrix_market("array", "{} {}".format(*array.shape), lines)


def _sparse_file(matrix: Any, what: str, exact: bool) -> bytes:
    stored = matrix.tocoo(copy=True)
    stored.sum_duplicates()
    values = as_array(stored.data, what, exact)
    entries = zip((stored.row + 1).tolist(), (stored.col + 1).tolist(), values.tolist(), strict=True)
    if not exact and values.dtype.kind == "f" and np.isfinite(values).all():
        lines = [f"{i} {j} {value!r}" for i, j, value in entries]
    else:
        lines = [f"{i} {j} {_entry_text(value, what, i, j)}" for i, j, value in entries]
    return _matrix_market("coordinate", "{} {} {}".format(*stored.shape, len(lines)), lines)


def matrix_file(matrix: Any, what: str, exact: bool, keep_sparse: bool = False) -> bytes:
    """Unless `exact`, the file need only give the same doubles."""
    if _is_sparse(matrix):
        _require_matrix(matrix.shape, what)
        entries_for_one_line = 30  # that take as long to copy as a line of text to write and read
        if keep_sparse or matrix.shape[0] * matrix.shape[1] > entries_for_one_line * matrix.nnz:
            return _sparse_file(matrix, what, exact)
        matrix = matrix.toarray()
    array = as_array(matrix, what, exact)
    _require_matrix(array.shape, what)
    return _dense_file(array, what)


def affine_files(problem: Affine, name: str, exact: bool) -> dict[str, bytes]:
    files = {"the matrix": matrix_file(problem._arrays["matrix"], "the matrix", exact, keep_sparse=True)}
    keys = ['kind = "affine"', 'matrix = "the matrix"']
    for key in ("offset", "start"):
        if problem._arrays[key] is not None:
            what = f"the {key}"
            files[what] = _dense_file(as_vector(problem._arrays[key], None, what, exact)[:, None], what)
            keys.append(f'{key} = "{what}"')
    for block in problem._prox._blocks if problem._prox else ():
        keys += ["[[block]]", f'prox = "{block.kind}"', f"size = {block.size}"]
        if block.kind == "box":
            for key, side in (("lower", block.lower), ("upper", block.upper)):
                keys.append(f"{key} = {json.dumps(side[0] if len(side) == 1 else side)}")
        if block.kind in ("ball", "l1"):
            keys.append(f'{"radius" if block.kind == "ball" else "weight"} = "{block.parameter}"')
    return {name: "\n".join(keys).encode(), **files}


def _point_json(values: Any, what: str) -> Any:
    if isinstance(values, Mapping):
        return {str(name): exact_text(value, f"{what}[{name!r}]") for name, value in values.items()}
    return exact_texts(as_vector(values, None, what, exact=True), what)


def solution_file(solution: Any) -> bytes:
    """From a Solution, a mapping with x and y or z, a pair (x, y), or z itself."""
    if isinstance(solution, tuple) and len(solution) == 2 and all(np.iterable(part) for part in solution):
        solution = solution if isinstance(solution[0], str) else {"x": solution[0], "y": solution[1]}
    if not isinstance(solution, Mapping):
        solution = {"z": solution}
    contents = {key: _point_json(solution[key], key) for key in "xyz" if solution.get(key) is not None}
    contents |= {key: list(solution[key]) for key in ("x_names", "y_names", "z_names") if key in solution}
    if "problem" in solution:
        contents["problem"] = solution["problem"]
    if solution.get("ray"):
        contents["ray"] = {key: _point_json(part, "the ray") for key, part in solution["ray"].items()}
    return json.dumps(contents).encode()
