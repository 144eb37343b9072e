"""Problems that are known only by samples."""

import json
import os
import pickle
import pty
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

import halpern
from halpern import prox

STORED = Path(__file__).parents[1] / "release/stored/adaptive"  # written by a release; never write them again
MATRIX = np.array([[0.3, 1.0], [-1.0, 0.3]])
SOLUTION = np.array([1.0, -2.0])


def operator(z):
    return MATRIX @ (z - SOLUTION)


def oracle(z, rng):
    return operator(z) + rng.normal(size=2)


def test_samples_are_enough():
    result = halpern.solve(halpern.Problem(oracle=oracle, size=2), steps=5000, confidence=0.95)
    assert (result.method, result.status, result.oracle_calls) == ("adaptive", "step-limit", 9999)
    assert result.z == pytest.approx(SOLUTION, abs=0.06)
    assert [result.residual, result.gap, result.objective, result.guarantee, result.constants.L] == [None] * 5
    bound = result.confidence
    assert (bound.level, bound.gap, bound.rigorous, bound.oracle_calls) == (0.95, None, False, 9999)
    assert np.linalg.norm(operator(result.z)) < bound.residual < 0.15


def test_a_tolerance_is_met_by_the_bound():
    result = halpern.solve(halpern.Problem(oracle=oracle, size=2), tol=0.2, batch=4)
    assert result.status == "converged"
    assert np.linalg.norm(operator(result.z)) < result.confidence.residual <= 0.2


def test_a_start_a_trace_replicas_and_a_checkpoint_need_no_operator(tmp_path):
    problem = halpern.Problem(oracle=oracle, prox=lambda z, step: np.clip(z, -1, 1), size=2)
    whole = halpern.solve(problem, steps=300, trace=True)
    assert whole.trace["steps"][-1] == 300
    assert halpern.solve(problem, steps=300, replicas=2).z.tolist() == whole.z.tolist()
    assert halpern.solve(problem, steps=0, start=[0.5, 0.25]).z.tolist() == [0.5, 0.25]
    halpern.solve(problem, steps=100, checkpoint=tmp_path / "run")
    resumed = halpern.solve(problem, steps=300, checkpoint=tmp_path / "run")
    assert (resumed.z.tolist(), resumed.residual_estimate) == (whole.z.tolist(), whole.residual_estimate)
    other = halpern.Problem(oracle=lambda z, rng: 2 * oracle(z, rng), prox=lambda z, step: np.clip(z, -1, 1), size=2)
    with pytest.raises(halpern.InputError, match="another problem"):
        halpern.solve(other, steps=400, checkpoint=tmp_path / "run")


@pytest.mark.parametrize("bad", [[np.nan, 0], [np.inf, 0], [0.0], np.zeros((2, 2)), None])
def test_a_bad_estimate_names_its_step(bad):
    calls = iter(range(100))
    problem = halpern.Problem(oracle=lambda z, rng: oracle(z, rng) if next(calls) < 13 else bad, size=2)
    with pytest.raises(halpern.InputError, match="step 7"):
        halpern.solve(problem, steps=50)


def test_the_residual_is_estimated_at_no_cost_in_calls():
    calls = []
    problem = halpern.Problem(oracle=lambda z, rng: calls.append(0) or oracle(z, rng), size=2)
    result = halpern.solve(problem, steps=5000, trace=True)
    assert len(calls) == result.oracle_calls
    estimates = dict(zip(result.trace["steps"], result.trace["residual"], strict=True))
    assert estimates[1] > 1 and estimates[5000] == result.residual_estimate
    # The mean of so many samples has an error of 0.02.
    assert 0.01 < result.residual_estimate < 0.06 and "residual   about 0.0" in repr(result)
    assert result.last_iterate == pytest.approx(SOLUTION, abs=0.5) and all(result.last_iterate != result.z)


def test_a_terminal_shows_the_estimate():
    script = "import halpern; halpern.solve(halpern.Problem(oracle=lambda z, r: z + r.normal(), size=1), time_limit=1)"
    ours, theirs = pty.openpty()
    subprocess.run([sys.executable, "-c", script], stderr=theirs, check=True)
    os.close(theirs)
    assert b"residual about" in os.read(ours, 4096)
    os.close(ours)
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stderr == b""


@pytest.mark.parametrize("method", ["sgda", "sgda-average", "extragradient", "storm", "single-call"])
def test_a_given_H_is_all_that_other_methods_need(method):
    problem = halpern.Problem(oracle=oracle, size=2)
    with pytest.raises(halpern.InputError, match="needs H"):
        halpern.solve(problem, method=method)
    result = halpern.solve(problem, method=method, H=1, steps=5000)
    assert result.z == pytest.approx(SOLUTION, abs=0.5)
    assert result.guarantee is None
    assert result.residual_estimate == pytest.approx(np.linalg.norm(operator(result.z)), abs=0.3)


def test_randomness_from_outside_rng_is_named():
    outside = np.random.default_rng(0)
    problem = halpern.Problem(oracle=lambda z, rng: oracle(z, outside), size=2)
    for replicas in 1, 2:
        with pytest.warns(halpern.InputWarning, match="all of it from rng"):
            halpern.solve(problem, steps=20, replicas=replicas)
        stated = halpern.Problem(operator, L=2, size=2, oracle=lambda z, rng: oracle(z, outside), sigma=2, Lambda=2)
        with pytest.warns(halpern.InputWarning, match="all of it from rng"):
            assert halpern.solve(stated, method="storm", steps=50, replicas=replicas).guarantee is None
    loop = halpern.AskTell(size=2)
    with pytest.warns(halpern.InputWarning, match="draw its batch once") as told:
        for _ in range(20):
            loop.tell(*(oracle(z, outside) for z in loop.ask()))
    assert len(told) == 1


def test_what_needs_the_operator_says_so():
    problem = halpern.Problem(oracle=oracle, size=2)
    for call in halpern.certify, halpern.compare, lambda p: halpern.solve(p, method="storm"):
        with pytest.raises(halpern.InputError, match="only by samples"):
            call(problem)
    with pytest.raises(halpern.InputError, match="operator"):
        halpern.Problem(size=2)


def test_ask_and_tell_takes_the_steps_of_solve():
    noises = []

    def recording(z, rng):
        noises.append(rng.normal(size=2))
        return operator(z) + noises[-1]

    blocks = prox.product(prox.free(1), prox.l1(1, 0.1))
    solved = halpern.solve(halpern.Problem(oracle=recording, prox=blocks), steps=200)
    loop = halpern.AskTell(blocks)
    for noise in noises[::2]:
        if loop.steps == 77:
            with pytest.raises(halpern.InputError, match="step 77"):
                loop.tell([np.nan, 0], [0, 0])
            with pytest.raises(halpern.InputError, match="step 77"):
                loop.tell([0, 0], [0])
            loop = pickle.loads(pickle.dumps(loop))
        loop.tell(*(operator(z) + noise for z in loop.ask()))
    assert loop.point.tolist() == solved.z.tolist()


def test_what_an_earlier_release_stored_goes_on_as_it_would_have(tmp_path):
    expected = json.loads((STORED / "resumed.json").read_text())
    loops = {name: pickle.loads((STORED / f"{name}.pickle").read_bytes()) for name in ("loop", "precise-loop")}
    from_state = halpern.AskTell(prox.product(prox.free(1), prox.box(1, -5, 5)))
    from_state.load_state_dict(np.load(STORED / "loop.npz"))
    for name, loop in [*loops.items(), ("loop", from_state)]:
        for step in range(300, 400):
            loop = pickle.loads(pickle.dumps(loop))
            loop.tell(*(oracle(z.astype(float), np.random.default_rng(step)) for z in loop.ask()))
        assert loop.point.astype(float) == pytest.approx(expected[name], abs=1e-9)
    checkpoint = shutil.copy(STORED / "samples.checkpoint", tmp_path)
    for steps in 350, 400:
        resumed = halpern.solve(halpern.Problem(oracle=oracle, size=2), steps=steps, checkpoint=checkpoint)
    assert resumed.z == pytest.approx(expected["samples"], abs=1e-9)


def test_ask_and_tell_at_any_precision():
    loop = halpern.AskTell(size=1, precision=200)
    for _ in range(500):
        loop.tell(*(3 * z - 1 for z in loop.ask()))
    assert abs(loop.point[0] - Decimal(1) / 3) < 1e-3
    assert len(loop.point[0].as_tuple().digits) > 55


def test_importing_halpern_leaves_torch_alone():
    subprocess.run([sys.executable, "-c", "import halpern, sys; assert 'torch' not in sys.modules"], check=True)
