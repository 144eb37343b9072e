"""Stochastic monotone variational inequalities, with guarantees.

>>> import halpern
>>> round(halpern.solve([[3, -1], [-2, 1]]).objective, 5)
0.14286

Each function runs the command of its name. The command's flags are its keywords, and the keys of the command's JSON
are the attributes of its result.
"""

from halpern import prox
from halpern._api import (
    certify,
    certify_facts,
    certify_method,
    certify_schedule,
    claim_names,
    compare,
    learn,
    solve,
    verify,
)
from halpern._ask_tell import AskTell
from halpern._errors import InputError, InputWarning
from halpern._learner import Learner
from halpern._method import Method
from halpern._native import version as _version
from halpern._openspiel import GameTree, from_openspiel
from halpern._problems import Affine, Problem, Program
from halpern._results import (
    Certification,
    Comparison,
    Learning,
    MethodCertification,
    Record,
    Result,
    ScheduleCertification,
    Solution,
    Verification,
)
from halpern._run import Run

__version__: str = _version

__all__ = [
    "Affine",
    "AskTell",
    "Certification",
    "Comparison",
    "GameTree",
    "InputError",
    "InputWarning",
    "Learner",
    "Learning",
    "Method",
    "MethodCertification",
    "Problem",
    "Program",
    "Record",
    "Result",
    "Run",
    "ScheduleCertification",
    "Solution",
    "Verification",
    "certify",
    "certify_facts",
    "certify_method",
    "certify_schedule",
    "claim_names",
    "compare",
    "from_openspiel",
    "learn",
    "prox",
    "solve",
    "verify",
]

# Tracebacks and pickles then hold the public names, which outlive the private modules.
for _name in set(__all__) - {"prox"}:
    globals()[_name].__module__ = __name__
