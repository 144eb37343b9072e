"""halpern.Method, and a path in its place."""

import pickle

import numpy as np
import pytest

import halpern

GAME = [[3, -1, 0], [-2, 1, 2]]
TEXT = """
    parameter η = 1 / (2 * L)
    start
      z = z0
    step
      h = prox(z − η * G(z), η)
      z = prox(z − η * G(h), η)
    claim descent: norm(z' - zstar)^2 <= norm(z - zstar)^2 - (1 - η^2 * L^2) * norm(h - z)^2
"""


def test_one_text_runs_is_tested_and_is_bounded():
    method = halpern.Method(TEXT, name="eg")
    assert (method.parameters, method.claims) == (["eta"], ["descent"])
    solution = halpern.solve(GAME, method=method, set={"eta": "1/5"}, tol=1e-8)
    assert (solution.status, solution.method, solution.parameters.eta) == ("converged", "eg", 0.2)
    assert solution.objective == pytest.approx(1 / 7)
    assert halpern.certify(method=method, problems=20, steps=10).verdict == "holds"
    assert halpern.certify(method=method, problems=20, steps=10, tighten=0.99).verdict == "refuted"
    proof = halpern.certify_method(method, at=3, mu=0.1, measure="residual")
    assert proof and proof.attained <= proof.estimate <= proof.bound < 1
    assert "rotation" in proof.attained_by.description
    names = [entrant.name for entrant in halpern.compare(GAME, method=["sgda", method], steps=200, replicas=2).methods]
    assert names == ["sgda", "eg"]


def test_a_rate_is_proved_and_plotted(tmp_path):
    proof = halpern.certify_method(halpern.Method(TEXT, name="$eg"), optimize=["η"], latex=tmp_path / "rate.tex")
    assert proof and (proof.rate, proof.measure) == (0.5, "tangent")
    assert proof.attained_constant < proof.constant < 2.5 and proof.parameters.eta > 0.5
    assert "Lyapunov" in (tmp_path / "rate.tex").read_text()
    attained, proved = proof.plot().lines
    assert np.array_equal(attained.get_xdata(), proved.get_xdata())
    assert (attained.get_ydata() <= proved.get_ydata()).all()
    failed = halpern.certify_method("descent_ascent")
    assert not failed and len(failed.plot().lines) == 1
    assert len(halpern.certify_method("anchored", at=3).plot().lines) == 2
    method = halpern.Method(TEXT)
    assert halpern.Run(GAME, method=method, schedule="certified").advance(5).result().guarantee.rate == 0.5


def test_a_path_goes_wherever_a_method_does(examples):
    path = examples / "methods/storm.method"
    assert halpern.Method(path) == halpern.Method(str(path)) == halpern.Method(path.read_text(), name="storm")
    points = [halpern.solve(GAME, method=given, steps=50).x for given in (path, str(path), halpern.Method(path))]
    assert np.array_equal(points[0], points[1]) and np.array_equal(points[0], points[2])
    assert halpern.certify_method(path, at=1, B=1, sigma=1).bound == pytest.approx(3.23903, abs=1e-5)
    with pytest.raises(FileNotFoundError):
        halpern.solve(GAME, method="absent.method")


def test_a_pickled_run_outlives_its_file(examples, tmp_path):
    path = tmp_path / "mine.method"
    path.write_text((examples / "methods/storm.method").read_text())
    whole = halpern.solve(GAME, method=path, steps=40, seed=2)
    saved = pickle.dumps(halpern.Run(GAME, method=path, seed=2).advance(15))
    path.unlink()
    assert np.array_equal(pickle.loads(saved).advance(25).result().x, whole.x)


def test_a_problem_of_your_own_takes_a_method(examples):
    def rotate(z):
        return np.array([z[1] - 1, -z[0]])

    exact = halpern.solve(halpern.Problem(rotate, L=1, size=2), method=halpern.Method(TEXT), steps=300)
    assert exact.z == pytest.approx([0, 1], abs=1e-9)
    sampled = halpern.Problem(oracle=lambda z, rng: z - 1 + rng.normal(size=2) / 10, size=2)
    storm = examples / "methods/storm.method"
    assert halpern.solve(sampled, method=storm, set={"H": 1}, steps=3000).z == pytest.approx([1, 1], abs=0.15)
    with pytest.raises(halpern.InputError, match="L is not known for this problem"):
        halpern.solve(sampled, method=storm)
    with pytest.raises(halpern.InputError, match="needs the exact operator"):
        halpern.solve(sampled, method=halpern.Method(TEXT))


def test_a_mistake_is_raised_at_once():
    with pytest.raises(halpern.InputError, match="line 7, column 26: 'w' is an unknown name") as raised:
        halpern.Method(TEXT.replace("G(h)", "G(w)"))
    assert raised.value.line == 7
    with pytest.raises(halpern.InputError, match=r"halpern.Method\(text\)"):
        halpern.solve(GAME, method=TEXT)
    with pytest.raises(halpern.InputError, match="must be a dict"):
        halpern.solve(GAME, method=halpern.Method(TEXT), set=[1])
