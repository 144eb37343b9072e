"""The user's own operator, oracle and prox, and the learner."""

import gc
import weakref
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import halpern
from halpern import prox

MATRIX = np.array([[1, 2], [-2, 1]])
OFFSET = np.array([-3, 1])  # the zero is (1, 1)


def operator(z):
    return MATRIX @ z + OFFSET


def noisy(z, rng):
    return operator(z) + rng.standard_normal(2)


def noisy_problem(**changes):
    return halpern.Problem(operator, **{"L": 2.25, "size": 2, "oracle": noisy, "sigma": 1.42, "Lambda": 2.25} | changes)


@pytest.mark.parametrize("precision", [None, 200])
def test_functions_take_the_steps_of_the_built_in_problem(precision):
    options = {"method": "anchored", "steps": 40, "a": 2, "H": 5, "power": 0.5, "precision": precision}
    own = halpern.Problem(
        operator, L=2.25, prox=lambda z, step: np.sign(z) * np.maximum(abs(z) - step, 0), start=[3, 4]
    )
    built_in = halpern.Affine(MATRIX, OFFSET, prox=prox.l1(2, 1), start=[3, 4])
    difference = halpern.solve(own, **options).z - halpern.solve(built_in, **options).z
    assert max(abs(difference)) < (1e-55 if precision else 1e-14)


def test_a_nonlinear_operator_is_solved_to_fifty_digits():
    problem = halpern.Problem(lambda z: z * z - 2, L=4, prox=prox.box(1, 1, 2))
    result = halpern.solve(problem, precision=256, tol=1e-50)
    assert result.status == "converged" and abs(Fraction(result.z[0]) ** 2 - 2) < Fraction(1, 10**50)


def test_floats_cannot_pass_for_high_precision():
    problem = halpern.Problem(lambda z: z.astype(float) - 0.1, L=1, size=1)
    with pytest.raises(halpern.InputError, match="holds floats"):
        halpern.solve(problem, precision=256, tol=1e-50)


def test_both_calls_of_a_storm_step_get_the_same_samples_and_a_seed_fixes_them():
    def draws(seed):
        seen = []

        def oracle(z, rng):
            seen.append((rng.integers(100, dtype=np.int32), rng.random()))
            return operator(z)

        halpern.solve(noisy_problem(oracle=oracle), steps=4, seed=seed)
        return seen

    seen = draws(1)
    assert len(seen) == 7 and len(set(seen)) == 4 and seen[1::2] == seen[2::2]
    assert seen == draws(1) != draws(2)


def test_an_oracle_is_used_unless_the_method_is_exact():
    result = halpern.solve(noisy_problem(), steps=5000)
    assert (result.method, result.oracle) == ("storm", "custom")
    assert result.guarantee.uses_stated_constants and np.linalg.norm(result.z - 1) < 0.2
    assert halpern.solve(noisy_problem(Lambda=None), steps=5).method == "single-call"
    assert halpern.solve(noisy_problem(), method="restarted").status == "converged"


def test_replicas_do_not_depend_on_the_threads():
    one, two = (halpern.solve(noisy_problem(), steps=300, replicas=4, threads=n).replicas for n in (1, 2))
    assert one == two and one.residual.min < one.residual.max


def test_certify_and_compare_take_functions():
    assert halpern.certify(noisy_problem(), claim=["monotone", "lipschitz"])
    assert halpern.certify(noisy_problem(L=2), claim="lipschitz").verdict == "refuted"
    assert halpern.certify(halpern.Problem(lambda z: -z, L=1, size=2), claim="monotone").verdict == "refuted"
    (storm,) = halpern.compare(noisy_problem(), method="storm", steps=200, trials=2, replicas=2).methods
    assert storm.final < storm.curve[0].mean


def test_a_function_may_keep_or_change_its_argument():
    kept = []

    def careless(z):
        kept.append(z)
        z -= 1
        return z

    assert halpern.solve(halpern.Problem(careless, L=1, size=3)).z == pytest.approx(1, abs=1e-6)
    assert kept[0].tolist() == [-1, -1, -1]


@pytest.mark.parametrize("options", [{}, {"replicas": 4, "threads": 2}])
def test_a_functions_exception_reaches_the_caller(options):
    def failing(z, rng):
        raise ZeroDivisionError("mine")

    with pytest.raises(ZeroDivisionError, match="mine"):
        halpern.solve(noisy_problem(oracle=failing), **options)


@pytest.mark.parametrize(
    ("value", "cause"),
    [(None, "is None"), (1.0, r"shape \(\)"), ([1, 2, 3], r"\(3,\)"), ([[1], [2]], r"\(2, 1\)"), ([1j, 0], "complex")],
)
def test_a_wrong_value_is_refused(value, cause):
    with pytest.raises(halpern.InputError, match=f"the operator's value.*{cause}"):
        halpern.solve(halpern.Problem(lambda z: value, L=1, size=2))


def test_nan_is_divergence_and_never_convergence():
    problem = halpern.Problem(lambda z: z * np.nan, L=1, size=1, prox=lambda z, step: np.fmax(z, 0))
    assert halpern.solve(problem).status == "diverged"


def test_a_problem_says_what_it_lacks():
    for make, cause in (
        (lambda: halpern.Problem(operator, L=1), "dimension is unknown"),
        (lambda: halpern.Problem(operator, L=1, size=2, oracle=noisy), "needs sigma"),
        (lambda: halpern.Problem(operator, L=1, size=2, sigma=1), "none is given"),
        (lambda: halpern.Problem(operator, L=1, size=3, prox=prox.free(2)), "prox has 2"),
        (lambda: halpern.solve(halpern.Problem(operator, L=-1, size=2)), "L is -1"),
        (lambda: halpern.solve(halpern.Problem(operator, L=3, prox=prox.simplex(2), start=[1, 1])), "outside"),
        (lambda: halpern.solve(noisy_problem(), row_minimizes=True), "does not apply"),
        (lambda: halpern.verify(noisy_problem(), [1, 1]), "exact numbers"),
        (lambda: prox.box(2, np.inf, np.inf), "empty"),
        (lambda: prox.simplex(10**12), "size"),
    ):
        with pytest.raises(halpern.InputError, match=cause):
            make()


@pytest.mark.parametrize("precision", [None, 128])
def test_learners_reproduce_the_joint_run(precision):
    payoff = np.array([[3, -1, 0], [-2, 1, 4]])
    row, column = (halpern.Learner(prox.simplex(n), H=7, precision=precision) for n in payoff.shape)
    for _ in range(30):
        x, y = row.action(), column.action()
        row.observe(-payoff @ y)
        column.observe(payoff.T @ x)
    joint = halpern.solve(
        payoff, method="single-call", oracle="exact", a=2, H=7, power=0.75, steps=30, precision=precision
    )
    assert row.rounds == 30 and isinstance(row.action()[0], Decimal if precision else float)
    assert max(abs(row.action() - joint.x)) < (1e-25 if precision else 1e-14)


def test_a_learner_survives_bad_feedback_and_a_failing_prox():
    def reluctant(z, step):
        if z[0] < 0:
            raise LookupError
        return z

    learner = halpern.Learner(reluctant, H=1, start=[1.0])
    for feedback, error in (([np.nan], halpern.InputError), ([1, 2], halpern.InputError), ([100], LookupError)):
        with pytest.raises(error):
            learner.observe(feedback)
        assert (learner.rounds, learner.action().tolist()) == (0, [1.0])


def test_a_learner_in_a_cycle_is_collected():
    class Player:
        def __init__(self):
            self.learner = halpern.Learner(lambda z, step: self and z, H=1, start=[0])

    player = weakref.ref(Player())
    gc.collect()
    assert player() is None
