"""The commands as functions."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar, Unpack, get_args

from halpern._command import Call
from halpern._method import Method
from halpern._options import (
    CertifyOptions,
    CompareOptions,
    FactsOptions,
    LearnOptions,
    MethodOptions,
    Path,
    ScheduleOptions,
    SolveOptions,
    VerifyOptions,
)
from halpern._results import (
    Certification,
    Comparison,
    Learning,
    MethodCertification,
    Result,
    ScheduleCertification,
    Solution,
    Verification,
)

F = TypeVar("F", bound=Callable[..., Any])


def _showing_keywords(function: F) -> F:
    """Lets help() and a notebook's completion list the keywords that **options stands for."""
    signature = inspect.signature(function)
    *leading, options = signature.parameters.values()
    (keywords,) = get_args(options.annotation)
    named = [inspect.Parameter(name, options.KEYWORD_ONLY, default=None) for name in keywords.__annotations__]
    vars(function)["__signature__"] = signature.replace(parameters=leading + named)
    return function


@_showing_keywords
def solve(problem: Any, **options: Unpack[SolveOptions]) -> Solution:
    """Run a method on a problem.

    The problem is a file's path, a Program, an Affine, a Problem, or a matrix: a NumPy array, a SciPy sparse matrix,
    a DataFrame or nested lists. A matrix is the payoff that the row player maximises, or with kind="robust-ls"
    regression data.

    By default the problem is solved to 1e-6. With method="storm" or "single-call" it is sampled, and the result has a
    guarantee. Always look at the result's status. trace=True adds the measures at log-spaced steps, as `trace`.

        solve(payoff, method="storm", steps=1e7, seed=1)
        solve("model.mps", precision=512, tol="1e-100")
    """
    return Call.on_problem("solve", problem, options).run(Solution)


@_showing_keywords
def verify(problem: Any, solution: Any, **options: Unpack[VerifyOptions]) -> Verification:
    """Put rigorous bounds on a point's residual and gap, and on the problem's value.

    The solution is a result of solve, a pair (x, y), a vector z, a dict of those, or the path of a JSON file. Give the
    same keywords for reading the problem, such as row_minimizes, as to solve.
    """
    return Call.on_problem("verify", problem, options).set_solution(solution).run(Verification)


@_showing_keywords
def certify(problem: Any = None, **options: Unpack[CertifyOptions]) -> Certification:
    """Test the paper's claims on random problems, or the assumptions and the claims on a problem of yours.

    With a Method or a method file as `method`, it tests that method's claims on random problems.

    The verdict `holds` means that no counterexample was found, and is not a proof.

        certify(claim="boundedness", tighten=0.7)
    """
    if problem is None:
        return Call("certify", "certify paper", options).run(Certification)
    return Call.on_problem("certify problem", problem, options).run(Certification)


def claim_names() -> list[str]:
    """The claims that certify() tests."""
    return list(Call("claim_names", "certify paper", {"list": True}).run(Result).names)


@_showing_keywords
def certify_facts(**options: Unpack[FactsOptions]) -> Certification:
    """Decide the paper's Fact D.4, or with method="storm" Fact D.5, for given parameters and every t."""
    return Call("certify_facts", "certify facts", options).run(Certification)


@_showing_keywords
def certify_schedule(**options: Unpack[ScheduleOptions]) -> ScheduleCertification:
    """Prove rms residual ≤ constant / t^rate for all problems with the given L, B, sigma, Lambda and D.

    What is not given of a, c, H and power is optimised. coq="bound.v" writes a file with which Coq proves the bound.
    """
    return Call("certify_schedule", "certify schedule", options).run(ScheduleCertification)


@_showing_keywords
def certify_method(method: Method | Path, **options: Unpack[MethodOptions]) -> MethodCertification:
    """Find the rate of a Method, a method file or an example's name, and prove it for every t and every problem with
    these constants. With `at`, bound the rms error after just so many steps.

    Unless given, L and D are 1, Lambda is L, and the other constants are 0.

        certify_method("storm", B=1, sigma=1, optimize=["a", "c", "H"], coq="rate.v").plot()
        certify_method("mine.method", at=16, sigma=1, set={"a": 4})
    """
    return Call("certify_method", "certify method", options).set_method(method).run(MethodCertification)


@_showing_keywords
def compare(problem: Any, **options: Unpack[CompareOptions]) -> Comparison:
    """Tune the methods with the same effort and run them side by side. steps is the budget in oracle calls."""
    return Call.on_problem("compare", problem, options).run(Comparison)


@_showing_keywords
def learn(problem: Any, **options: Unpack[LearnOptions]) -> Learning:
    """Let each player of a game learn alone, and measure regret and gap beside their bounds."""
    return Call.on_problem("learn", problem, options).run(Learning)
