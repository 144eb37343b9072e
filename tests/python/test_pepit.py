"""Without noise, the program is PEPit's for the same assumptions."""

import math

import pytest

import halpern

PEPit = pytest.importorskip("PEPit")
operators = pytest.importorskip("PEPit.operators")
steps = pytest.importorskip("PEPit.primitive_steps")


def anchored(t, z, z0, state, G, prox):
    beta, eta = 2.36 / (t + 2.36), 1 / (0.916 * math.sqrt(t + 2.36))
    return prox((1 - beta) * z + beta * z0 - eta * G(z), eta)


def extra_anchored(t, z, z0, state, G, prox):
    w = z + 2 / (t + 3) * (z0 - z)
    return prox(w - G(prox(w - G(z) / 2, 1 / 2)) / 2, 1 / 2)


def anchored_optimistic(t, z, z0, state, G, prox):
    w = z + 2 / (t + 3) * (z0 - z)
    state["h"] = prox(w - G(state.get("h", z0)) / 4, 1 / 4)
    return prox(w - G(state["h"]) / 4, 1 / 4)


def worst_case(method, at, measure="tangent", mu=0, rho=0, unconstrained=False):
    problem = PEPit.PEP()
    operator = problem.declare_function(operators.LipschitzStronglyMonotoneOperatorCheap, mu=mu, L=1)
    subdifferential = None if unconstrained else problem.declare_function(operators.MonotoneOperator)
    solution = (operator if unconstrained else operator + subdifferential).stationary_point()
    z = z0 = problem.set_initial_point()
    problem.set_initial_condition((z0 - solution) ** 2 <= 1)
    subgradients = []

    def prox(point, eta):
        if unconstrained:
            return point
        landed, subgradient, _ = steps.proximal_step(point, subdifferential, eta)
        subgradients.append(subgradient)
        return landed

    state = {}
    for t in range(at):
        z = method(t, z, z0, state, operator.gradient, prox)
    error = operator.gradient(z)
    if measure == "residual":
        error = z - prox(z - error, 1)
    elif subgradients:
        error = error + subgradients[-1]
    points = operator.list_of_points if rho > 0 else []
    for k, (x, g, _) in enumerate(points):
        for y, h, _ in points[:k]:
            problem.add_constraint((g - h) * (x - y) >= rho * (g - h) ** 2)
    problem.set_performance_metric(error**2)
    return math.sqrt(problem.solve(verbose=0, solver="CLARABEL"))


@pytest.mark.parametrize("method", [anchored, extra_anchored, anchored_optimistic])
@pytest.mark.parametrize(
    "options",
    [{"at": 1}, {"at": 5}, {"at": 3, "measure": "residual", "mu": 0.2}, {"at": 4, "rho": 0.6, "unconstrained": True}],
)
def test_the_bound_is_pepits_worst_case(examples, method, options):
    ours = halpern.certify_method(examples / f"methods/{method.__name__}.method", **options)
    theirs = worst_case(method, **options)
    assert ours.estimate == pytest.approx(theirs, rel=1e-5)
    assert ours.bound == pytest.approx(theirs, rel=1e-5)
