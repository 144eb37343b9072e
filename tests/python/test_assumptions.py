"""A guarantee names what it rests on, and a run that contradicts it says so."""

import warnings

import numpy as np
import pytest

import halpern
from halpern import prox

TURN = np.array([[0.0, 1], [-1, 0]])


def contradiction(problem, **options):
    with pytest.warns(halpern.InputWarning, match="contradicts its guarantee.*assumes that G is monotone"):
        result = halpern.solve(problem, **options)
    assert result.guarantee.contradiction in repr(result)
    return result.guarantee.contradiction


def test_an_operator_that_is_not_monotone():
    spiral = halpern.Problem(lambda z: (TURN - 0.3 * np.eye(2)) @ z, L=1.1, prox=prox.ball(2, 10), start=[1, 0])
    assert "not monotone" in contradiction(spiral, method="anchored", steps=3000)
    unbounded = halpern.Problem(lambda z: (TURN - 0.001 * np.eye(2)) @ z, L=1.1, start=[1, 0])
    assert "not monotone" in contradiction(unbounded, method="anchored", steps=100)


def test_a_biased_oracle():
    biased = halpern.Problem(
        lambda z: z, L=1, prox=prox.ball(1, 1), oracle=lambda z, rng: z - 0.9, sigma=0.01, Lambda=1
    )
    for options in ({}, {"replicas": 2}):
        found = contradiction(biased, method="storm", steps=20_000, **options)
        assert "times the bound, which has a chance of at most" in found


def test_stated_constants_that_are_too_small():
    shifted = halpern.Affine(np.eye(2), [-5, 0])
    assert "L is too small" in contradiction(shifted, method="anchored", steps=50, L=0.99)
    assert "no solution is within 4.9" in contradiction(shifted, method="anchored", steps=5000, D=4.9)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_tight_constants_are_not_contradicted(dtype):
    for matrix in (TURN, np.eye(2)):
        problem = halpern.Problem(lambda z, a=matrix: (a @ (z - [3, 4])).astype(dtype), L=1, size=2)
        for steps in (1, 2, 30, 3000):
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                assert halpern.solve(problem, method="anchored", steps=steps, D=5).guarantee.contradiction is None


def test_every_assumption_is_named():
    own = halpern.Problem(lambda z: z, L=1, start=[1], oracle=lambda z, rng: z, sigma=0.01, Lambda=1)
    exact = ["monotone", "L", "prox", "D"]
    sampled = [*exact, "unbiased", "variance"]
    for method, names in (("anchored", exact), ("single-call", sampled), ("storm", [*sampled, "Lambda"])):
        result = halpern.solve(own, method=method, steps=10)
        assert list(result.guarantee.assumptions) == names
        assert all(statement in repr(result) for statement in result.guarantee.assumptions.values())
    stated = repr(halpern.solve([[1, 0], [0, 2]], method="storm", steps=10, sigma=9))
    assert "provided that a sample's variance" in stated and "monotone" not in stated
