"""Every form of a matrix is read as the same numbers, or refused with the cause."""

import os
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import halpern
from halpern import prox

PAYOFF = np.array([[3.0, -1, 0], [-2, 1, 4]])


@pytest.mark.parametrize(
    "form",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        lambda a: np.repeat(a, 2, axis=1)[:, ::2],
        lambda a: a[::-1].copy()[::-1],
        *(lambda a, kind=kind: a.astype(kind) for kind in ("f2", "f4", ">f8", "g", "i1", "i8", "O", "U")),
        lambda a: [[Fraction(3), Decimal(-1), "0/5"], [-2, np.float32(1), 4.0]],
        np.ma.masked_invalid,
        pd.DataFrame,
        scipy.sparse.csr_matrix,
        scipy.sparse.csc_array,
        scipy.sparse.dok_array,
    ],
)
@pytest.mark.parametrize("precision", [None, 128])
def test_every_form_gives_the_same_run(form, precision):
    options = {"method": "storm", "steps": 100, "precision": precision}
    result, expected = halpern.solve(form(PAYOFF), **options), halpern.solve(PAYOFF, **options)
    assert (result.x.tolist(), result.y.tolist()) == (expected.x.tolist(), expected.y.tolist())


@pytest.mark.parametrize("precision", [None, 128])
@pytest.mark.parametrize("kind", ["f8", "f4", "i8", "?"])
def test_a_very_sparse_matrix_is_its_dense_twin(kind, precision):
    values = np.array([1.1, 2.3, 1.7, -5.9]).astype(kind)
    sparse = scipy.sparse.coo_array((values, ([0, 0, 7, 19], [3, 3, 0, 14])), shape=(20, 15))
    options = {"method": "storm", "steps": 50, "precision": precision}
    assert halpern.solve(sparse, **options).x.tolist() == halpern.solve(sparse.toarray(), **options).x.tolist()
    assert sparse.nnz == 4


def test_numbers_are_exact():
    for entry in (0.1, "0.1", Fraction(1, 3), 2**70 + 1, np.longdouble(1) / 3):
        exact = Fraction(entry) if isinstance(entry, str) else Fraction(*entry.as_integer_ratio())
        value = halpern.solve([[entry, 1e30]], precision=256, tol=1e-70).objective
        assert abs(Fraction(value) / exact - 1) < Fraction(1, 10**39)
    typed = halpern.solve(PAYOFF, method="storm", H=0.1, steps=0, precision=256).schedule.H
    assert abs(Fraction(typed) - Fraction(1, 10)) < Fraction(1, 10**70)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([1, 2], "two axes"),
        (np.zeros((2, 2, 2)), "two axes"),
        (None, "two axes"),
        (np.zeros((0, 3)), "no entries"),
        ([[1, 2], [3]], "different lengths"),
        ([[1, np.nan]], "row 1, column 2 is nan"),
        ([[1], [Decimal("-inf")]], "row 2, column 1 is -inf"),
        ([[1, None]], "row 1, column 2 is of the type NoneType"),
        ([[1, "2 3"]], "row 1, column 2 is '2 3'"),
        ([[1j]], "complex"),
        (np.ma.masked_equal([[1, 2]], 2), "row 1, column 2 is nan"),
        (pd.DataFrame({"a": [1], "b": ["north"]}), "column 2 is 'north'"),
        (scipy.sparse.coo_array(([np.inf], ([5], [6])), shape=(9, 9)), "row 6, column 7 is inf"),
        (scipy.sparse.coo_array((10**6, 10**6)), "over the limit"),
        (np.broadcast_to(1.0, (10**6, 10**6)), "over the limit"),
        ([[10**400]], "`precision`"),
    ],
)
def test_a_bad_matrix_is_refused_with_the_cause(matrix, cause):
    with pytest.raises(halpern.InputError, match=cause):
        halpern.solve(matrix)


def test_a_frame_keeps_its_names(examples):
    game = halpern.solve(pd.DataFrame(PAYOFF, index=["1", "2"], columns=list("abc")))
    assert (game.x_names, game.y_names) == (["1", "2"], ["a", "b", "c"])
    options = {"kind": "robust-ls", "target": "stops", "method": "storm", "steps": 100}
    frame = pd.read_csv(examples / "regression.csv", dtype=str).astype(float)
    result, expected = halpern.solve(frame, **options), halpern.solve(examples / "regression.csv", **options)
    assert (result.x_names, result.x.tolist()) == (expected.x_names, expected.x.tolist())


@pytest.mark.parametrize("form", [list, lambda rows: pd.DataFrame(rows).astype("Int64")])
def test_what_is_dropped_is_a_warning(form):
    table = form([[1, 2], [np.nan, 3], [4, 4]])
    with pytest.raises(halpern.InputError, match="`drop_incomplete_rows` drops"):
        halpern.solve(table, kind="robust-ls")
    with pytest.warns(halpern.InputWarning, match="dropped 1 row") as caught:
        result = halpern.solve(table, kind="robust-ls", drop_incomplete_rows=True)
    assert caught[0].filename == __file__ and len(result.y) == 2 and len(result.notes) == 1


def test_a_files_names_stay_text_and_its_path_may_be_any_bytes(tmp_path):
    path = os.fsencode(tmp_path) + b"/caf\xe9.csv"
    with open(path, "w") as file:
        file.write(",1,2\n10,1,0\n1e3,0,1\n")
    assert halpern.solve(os.fsdecode(path), header=True, row_names=True).x_names == ["10", "1e3"]
    with pytest.raises(halpern.InputError, match="caf.*does not apply"):
        halpern.solve(path, maximize=True)


@pytest.mark.parametrize("form", [np.array, scipy.sparse.csr_array])
def test_an_affine_problem_is_solved_and_verified(form):
    blocks = [prox.box(2, [0, -np.inf], 0.5), prox.nonnegative(1), prox.simplex(2), prox.ball(1, "1/4"), prox.l1(1, 1)]
    problem = halpern.Affine(
        form(np.eye(8)), -np.array([1, -7, -1, 1, 0.5, 2, 3, 9]), prox=prox.product(*blocks, prox.free(1))
    )
    expected = [0.5, -7, 0, 0.75, 0.25, 0.25, 2, 9]
    np.testing.assert_allclose(halpern.solve(problem, tol=1e-10).z, expected, atol=1e-9)
    assert halpern.verify(problem, expected).residual == [0, 0]
    assert halpern.solve(halpern.Affine(form([[1]]), start=[5]), method="storm", steps=0).z.tolist() == [5]
    with pytest.raises(halpern.InputError, match="monotone"):
        halpern.solve(halpern.Affine(form([[-1]])))
