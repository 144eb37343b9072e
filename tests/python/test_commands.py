"""The functions give what the commands give."""

import copy
import inspect
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import halpern
from halpern import _command, _native, _options

GAME = [[3, -1], [-2, 1]]  # its value is 1/7, at x = (3/7, 4/7) and y = (2/7, 5/7)


@pytest.mark.parametrize(
    ("name", "options", "flags"),
    [
        ("blotto.csv", {}, ""),
        (
            "blotto.csv",
            {"method": "storm", "steps": 1e4, "seed": 2**64 - 1},
            f"--method storm --steps 1e4 --seed {2**64 - 1}",
        ),
        (
            "regression.csv",
            {"kind": "robust-ls", "target": 4, "x_radius": np.inf},
            "--as robust-ls --target 4 --x-radius inf",
        ),
        ("workshop.mps", {"tol": 1e-9}, "--tol 1e-9"),
        ("rotation.toml", {"noise": 0.1, "steps": 50, "replicas": 3}, "--noise 0.1 --steps 50 --replicas 3"),
    ],
)
def test_solve_has_the_keys_and_values_of_the_json(examples, command, name, options, flags):
    result = halpern.solve(examples / name, **options)
    expected = command("solve", examples / name, *flags.split())
    assert list(result) == list(expected)
    for key in expected.keys() - {"seconds"}:
        value = getattr(result, key)
        assert (value.tolist() if isinstance(value, np.ndarray) else value) == expected[key], key


@pytest.mark.parametrize(
    ("keywords", "commands"),
    [
        (_options.SolveOptions, ["solve"]),
        (_options.VerifyOptions, ["verify"]),
        (_options.CertifyOptions, ["certify paper", "certify problem"]),
        (_options.FactsOptions, ["certify facts"]),
        (_options.ScheduleOptions, ["certify schedule"]),
        (_options.MethodOptions, ["certify method"]),
        (_options.CompareOptions, ["compare"]),
        (_options.LearnOptions, ["learn"]),
    ],
)
def test_the_typed_keywords_are_the_flags(keywords, commands):
    flags = {flag for name in commands for flag in _native.options(name) if flag.startswith("--")}
    assert keywords.__optional_keys__ == {_command.keyword_of(flag) for flag in flags - {"--json", "--list"}}


def test_help_shows_the_keywords():
    assert {"problem", "kind", "time_limit"} <= inspect.signature(halpern.solve).parameters.keys()


def test_a_type_checker_sees_the_interface(tmp_path):
    (tmp_path / "use.py").write_text(
        "import halpern\n"
        "steps: int = halpern.solve([[1]], method='storm').steps\n"
        "halpern.solve([[1]], stepz=3)\n"
        "status: int = halpern.solve([[1]]).status\n"
    )
    done = subprocess.run([sys.executable, "-m", "mypy", "use.py"], cwd=tmp_path, capture_output=True, text=True)
    assert [line.split(":")[1] for line in done.stdout.splitlines() if ": error" in line] == ["3", "4"], done.stdout


def test_a_hundred_digits_come_back_and_are_proved():
    result = halpern.solve(GAME, precision=512, tol="1e-100")
    assert result.status == "converged"
    assert isinstance(result.objective, Decimal) and isinstance(result.constants.L, Decimal)
    for value, exact in zip([result.objective, *result.x, *result.y], [1, 3, 4, 2, 5], strict=True):
        assert abs(Fraction(value) - Fraction(exact, 7)) < Fraction(1, 10**99)
    lower, upper = map(Fraction, halpern.verify(GAME, result).objective)
    assert lower <= Fraction(1, 7) <= upper < lower + Fraction(1, 10**99)


def test_digits_beyond_the_limit_of_str_survive_both_ways():
    third = Fraction(10**5000 // 3, 10**5000)
    result = halpern.solve([[third]], precision=20000)
    assert abs(Fraction(result.objective) - third) < Fraction(1, 2**19999)


def test_verify_takes_a_point_in_every_form(tmp_path):
    x, y = [Fraction(3, 7), "4/7"], ["2/7", Fraction(5, 7)]
    for point in ((x, y), {"x": x, "y": y}, x + y, {"z": np.array(x + y, dtype=object)}):
        assert halpern.verify(GAME, point).gap == [0, 0]
    assert halpern.verify(GAME, ([1, 0], [1, 0])).gap == [4, 4]
    halpern.solve(GAME, output=tmp_path / "z.json")
    assert halpern.verify(GAME, tmp_path / "z.json").gap[1] < 5e-6
    with pytest.raises(halpern.InputError, match="outside"):
        halpern.verify(GAME, ([2, 0], [1, 0]))


def test_verify_proves_infeasibility_from_the_ray(tmp_path):
    path = tmp_path / "none.mps"
    path.write_text("ROWS\n N c\n L a\n G b\nCOLUMNS\n x a 1 b 1\nRHS\n r a 1 b 2\nENDATA\n")
    result = halpern.solve(path)
    assert result.status == halpern.verify(path, result).proved == "infeasible"


def test_certify_holds_and_refutes(command):
    held = halpern.certify(claim=["norm-sum", "boundedness"], problems=5)
    assert held and held.verdict == "holds"
    assert held.claims == command("certify", "--claim", "norm-sum,boundedness", "--problems", 5)["claims"]
    refuted = halpern.certify(claim="norm-sum", tighten=0.5, problems=5)
    assert not refuted and refuted.claims[0].witness.left > refuted.claims[0].witness.right
    assert "norm-sum" in halpern.claim_names()


def test_certify_takes_an_array_and_replays_it_in_mpfr():
    (claim,) = halpern.certify(halpern.Affine([[1, 3], [0, 1]]), claim="monotone").claims
    assert claim.verdict == "refuted" and "MPFR" in claim.witness.confirmed_in
    assert halpern.certify(GAME, claim="lipschitz").verdict == "holds"


def test_constants_are_certified(tmp_path, command):
    proof = halpern.certify_schedule(method="storm", Lambda=5, B=7, sigma=0.1, coq=tmp_path / "K.v")
    assert proof and proof == command("certify", "schedule", *"--method storm --Lambda 5 --B 7 --sigma 0.1".split())
    assert "Definition constant" in (tmp_path / "K.v").read_text()
    assert not halpern.certify_schedule(power=2)
    assert halpern.certify_facts(a=2).verdict == "proved"
    assert halpern.certify_facts(a=1.9, range=True).claims[0].witness.t == 1


def test_compare_and_learn(examples, command, tmp_path):
    path = examples / "rock_paper_scissors.csv"
    result = halpern.compare(path, method=["storm", "sgda"], steps=200, trials=2, report=tmp_path / "page.html")
    assert result == command("compare", path, "--method", "storm,sgda", "--steps", 200, "--trials", 2)
    assert "halpern.compare(" in (tmp_path / "page.html").read_text()
    assert halpern.learn(path, steps=100) == command("learn", path, "--steps", 100)


def test_a_trace_comes_as_arrays():
    for precision, kind in ((None, float), (128, Decimal)):
        result = halpern.solve(GAME, method="storm", steps=1000, trace=True, precision=precision)
        assert result.trace["steps"][[0, -1]].tolist() == [0, 1000]
        assert result.trace["gap"][-1] == result.gap and isinstance(result.trace["gap"][-1], kind)
    assert "trace" not in halpern.solve(GAME, trace=False)


def test_a_result_prints_pickles_and_compares():
    result = halpern.solve(GAME, method="storm", steps=10, trace=True)
    assert "2 x 2 game" in str(result)
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert twin == result and str(twin) == str(result) and twin.notes == []
    assert result != halpern.solve(GAME)
    with pytest.raises(AttributeError, match="it has: format, status"):
        _ = result.z


def test_misuse_raises(tmp_path):
    with pytest.raises(TypeError, match="did you mean 'time_limit'"):
        halpern.solve(GAME, timelimit=1)
    with pytest.raises(FileNotFoundError):
        halpern.solve(tmp_path / "absent.csv")
    for options, cause in (
        ({"steps": 1.5}, "`steps` is '1.5'"),
        ({"steps": True}, "steps is True"),
        ({"tol": float("nan")}, "`tol` is 'nan'"),
        ({"row_minimizes": "no"}, "True or False"),
        ({"method": "adam"}, "single-call"),
        ({"precision": 10**9}, "`precision`"),
        ({"output": 3}, "a file's name"),
        ({"output": "a\0b"}, "null"),
        ({"scale": "none"}, "`scale` does not apply to a game"),
    ):
        with pytest.raises(halpern.InputError, match=cause):
            halpern.solve(GAME, **options)
    with pytest.raises(halpern.InputError, match="one or more"):
        halpern.certify(claim=[])


def test_a_result_outlives_a_failed_write():
    with pytest.raises(halpern.InputError, match="cannot write") as caught:
        halpern.solve(GAME, output="/dev/full")
    assert caught.value.result.status == "converged"
