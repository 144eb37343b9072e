"""`verify --coq` and `halpern check`: true answers are proved, and no edit passes off a false one."""

import json
import os
import re
import shutil
import subprocess
import unittest
from fractions import Fraction
from pathlib import Path

from game_trees import HEADING
from harness import HALPERN, ROOT, skip_file
from solving import SolvingTest, mps_text

if not shutil.which("coqc"):
    skip_file("run ./check proofs first")
PROOFS = Path(os.environ.setdefault("HALPERN_COQ_CACHE", str(ROOT / "build/coq")))
GAME = "2,-1\n-1,1\n"  # the value is 1/5
# A high card with probability 1/3. The first player sees it and bets or folds, and the second calls or passes.
TREE = """EFG 2 R "" { "A" "B" }
c "" 1 "" { "high" 1/3 "low" 2/3 } 0
p "" 1 1 "" { "bet" "fold" } 0
p "" 2 1 "" { "call" "pass" } 0
t "" 1 "" { 2, -2 }
t "" 2 "" { 1, -1 }
t "" 3 "" { -1, 1 }
p "" 1 2 "" { "bet" "fold" } 0
p "" 2 1 "" { "call" "pass" } 0
t "" 4 "" { -2, 2 }
t "" 2 "" { 1, -1 }
t "" 3 "" { -1, 1 }
"""  # the value is -1/9
FREE = (None, None)
# min x0 + 2 x1 - x2 / 3 is -1/3, at (2, -1, 1): a range, an equation, and bounds of every kind.
PROGRAM = mps_text(
    [1, 2, "-1/3", 0],
    [([1, 1, 0, 0], (1, 7)), ([0, "0.1", 1, "1e-3"], ("0.9", "0.9"))],
    [(None, 2), FREE, (-4, 1), (0, 0)],
)


class ProofTest(SolvingTest):
    def proof(self, problem, *flags, point=None, status="converged"):
        path = self.write("problem." + ("mps" if "ROWS" in problem else "efg" if "EFG" in problem else "csv"), problem)
        if point is None:
            self.solve(path, *flags, status=status)
        self.report = self.verify(path, *flags, "--coq", "answer.v", point=point)
        return (self.folder / "answer.v").read_text()

    def check(self, text, **options):
        return self.json("check", self.write("my answer-1.v", text), **options)

    def assert_rejected(self, text, cause):
        result = self.check(text, status=1)
        self.assertEqual((result["verdict"], result["statement"]), ("rejected", None))
        self.assertIn(cause, " ".join(result["reason"].split()))

    def edited(self, text, pattern, replacement):
        changed, count = re.subn(pattern, replacement, text, count=1)
        self.assertEqual(count, 1, pattern)
        return changed


class Answers(ProofTest):
    def test_a_program_has_the_bounds_of_its_report(self):
        result = self.check(self.proof(PROGRAM))
        self.assertRegex(result["statement"], r"^optimum_between program \(-\d+ # \d+\) \(-\d+ # \d+\)$")
        bounds = [Fraction(result[side]) for side in ("lower", "upper")]
        self.assertEqual(bounds, [Fraction(side) for side in self.report["objective"]])
        self.assert_encloses(bounds, Fraction(-1, 3), "1e-5")

    def test_a_tree_has_the_value_of_its_sequence_form(self):
        text = self.proof(TREE)
        result = self.check(text)
        self.assert_encloses([result["lower"], result["upper"]], Fraction(-1, 9), "1e-4")
        self.assert_rejected(self.edited(text, r"lower : Q := .*\.", "lower : Q := -1 # 10."), "Coq does not accept")

    def test_one_side_alone_with_many_digits(self):
        x = "3." + "7" * 600
        text = self.proof(mps_text([1], [([1], (2, None))], [FREE]), "--maximize", point={"x": [x]})
        self.assertIn("only the lower bound", self.notes)
        result = self.check(text)
        self.assertTrue(result["statement"].startswith("optimum_at_least program (3777"))
        self.assertEqual((result["lower"], result["upper"]), (x, None))

    def test_each_checker_accepts_what_is_true_and_nothing_else(self):
        """In one run of Coq, since starting it is most of the cost."""
        exact = {"x": ["2/5", "3/5"], "y": ["2/5", "3/5"]}
        lower, upper = r"(lower : Q := )(.*)\.", r"(upper : Q := )(.*)\."
        raised, lowered = r"\1Qplus (\2) (1 # 10 ^ 40).", r"\1Qminus (\2) (1 # 10 ^ 40)."
        tighter = [(lower, raised), (upper, lowered)]
        row = [([1, 1], (None, 4))]
        infeasible = mps_text([1, 1], [*row, ([1, 2], (9, None))])
        unbounded = mps_text([-1, 0], [([1, -1], (None, 1))])
        cases = [
            (self.proof(GAME, point=exact), [*tighter, ("term 1 2", "term 1 2.001"), ("0x2;", "0x3;")]),
            (self.proof("2,-1/3,0\n-1,1e-2,0\n", "--row-minimizes", point=[1, 0, 0, 0.5, 0.5]), [(upper, lowered)]),
            (
                self.proof(PROGRAM, point={"x": [2, -1, 1, 0], "y": [2, 0]}),
                [(r"\(-4\)\) 3 \(side 1", "(-4)) 3 (side 2")],
            ),
            (self.proof(mps_text([3, 1], row), "--maximize", point={"x": [4, 0], "y": [3]}), tighter),
            (self.proof(mps_text([-1], [([1], (2, None))], [FREE]), point={"x": [3]}), [(upper, lowered)]),
            (self.proof(infeasible, status="infeasible"), [("side 9", "side 8")]),
            (self.proof(mps_text([1, 0], [([1, -1], (None, 1))]), "--maximize", status="unbounded"), []),
            (self.proof(unbounded, status="unbounded"), [("Minimise", "Maximise"), ("2 None", "2 (side 1e9)")]),
        ]
        self.assertEqual(self.check(cases[-1][0])["statement"], "unbounded program")
        self.assertEqual(self.check(cases[-3][0])["statement"], "infeasible program")

        texts = [text for text, _ in cases]
        for text, edits in cases:
            for edit in edits:
                texts.append(self.edited(text, *edit).partition("Theorem")[0].replace(" true", " false"))
        header = "From Halpern Require Import Answer.\n"
        modules = (f"Module M{k}.\n{text.replace(header, '')}\nEnd M{k}.\n" for k, text in enumerate(texts))
        self.write("All.v", header + "".join(modules))
        done = subprocess.run(["coqc", "-R", PROOFS, "Halpern", "All.v"], cwd=self.folder, capture_output=True)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_what_has_no_proof_writes_no_file(self):
        point = self.write("point.json", '{"x": [0]}')
        quadratic = self.write("q.mps", mps_text([1], quadratic=[[2]]))
        self.refused(["verify", quadratic, point, "--coq", "no.v"], "and linear programs")
        self.solve("examples/rotation.toml")
        self.refused(["verify", "examples/rotation.toml", "solution.json", "--coq", "no.v"], "matrix games")
        hopeless = self.write("h.mps", mps_text([1], [([1], (2, None)), ([1], (None, 1))], [FREE]))
        self.halpern("verify", hopeless, point, "--coq", "no.v", status=3)
        self.assertIn("no.v was not written", self.notes)
        self.assertFalse((self.folder / "no.v").exists())


class Forgeries(ProofTest):
    def setUp(self):
        super().setUp()
        self.true = self.proof(GAME, point=[0.4, 0.6, 0.4, 0.6])
        self.false = self.edited(self.true, "lower : Q := 1 # 5", "lower : Q := 1 # 4")

    def after_import(self, text, commands):
        return self.edited(text, r"(Import Answer\.)", rf"\1 {commands}")

    def test_a_false_bound(self):
        self.assert_rejected(self.false, "Coq does not accept")

    def test_admitting_and_assuming(self):
        admitted = self.edited(self.false, r"Proof. vm_cast.*", "Admitted.")
        self.assert_rejected(admitted, "beyond the axioms of the real numbers: Certified.accepted")
        self.assert_rejected(self.true + "Axiom unused : False.", "Certified.unused")

    def test_commands_that_are_no_part_of_a_proof(self):
        for commands in (
            "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.",
            "Unset Positivity Checking.",
            "Unset Universe Checking.",
            "#[bypass_check(guard)] Fixpoint loop (n : nat) : False := loop n.",
            "(* (* *) *)Local Axiom hidden : False.",
            "Goal True. { Context (hidden : False). exact I. } Qed.",
            "Goal True. 1: { Hypothesis hidden : False. exact I. } Qed.",
            "Notation value_between := (fun _ _ _ => True).",
            "Module Inner. End Inner.",
            "Require Import ClassicalEpsilon.",
            "Global Unset Printing Notations.",
            'Declare ML Module "extraction_plugin".',
            'Redirect "written" Check 1.',
            "Load other.",
        ):
            with self.subTest(commands):
                self.assert_rejected(self.after_import(self.true, commands), "line 3: ")
        self.assert_rejected(self.after_import(self.true, 'Print Universes "written".'), "a string")
        self.assert_rejected(self.true + "(* open", "not closed")
        self.assert_rejected("", "does not import")

    def test_redefining_the_statement(self):
        trivial = self.edited(self.false, r"(?s)Lemma accepted.*?Qed\.", "")
        trivial = self.edited(trivial, r"exact \(.*\)\. Qed", "pose value_between_sound. exact I. Qed")
        self.assert_rejected(self.edited(trivial, "value_between game lower upper", "True"), "does not state")
        shadowed = self.after_import(trivial, "Definition value_between (_ : Game) (_ _ : Q) := True.")
        self.assert_rejected(shadowed, "redefines value_between")

    def test_redefining_the_data(self):
        doubled = self.after_import(self.true, "Definition term (j : positive) a := (j, Qmult 2 (number a)).")
        self.assert_rejected(doubled.replace(":= 1 # 5", ":= 2 # 5"), "redefines term")


class UnreadableStatements(ProofTest):
    """Each is a true theorem, but one of its values hides behind a proof that Coq cannot look into."""

    def hidden(self, text, pattern, replacement, proof):
        text = self.edited(text, r"(Require Import \w+\.)", r"\1 Lemma flag : bool. Proof. exact true. Qed.")
        text = self.edited(self.edited(text, pattern, replacement), r"(?s)Lemma accepted.*?Qed\.", "")
        return self.edited(text, r"Proof\. exact \((.*) accepted\)\. Qed", f"Proof. {proof} Qed")

    def test_a_bound_a_sense_and_a_size(self):
        program = self.proof(mps_text([0], [([1], (None, 4))]), "--maximize", point={"x": [0], "y": [0]})
        proof = "unfold lower, upper, program. destruct flag; apply (optimum_between_sound _ _ _ x y); reflexivity."
        for pattern, replacement, cause in (
            ("lower : Q := 0", "lower : Q := (if flag then 0 else -7)%Z", "its lower bound"),
            ("upper : Q := 0 # 1", "upper : Q := 0 # (if flag then 1 else 2)%positive", "its upper bound"),
            ("upper : Q := 0 # 1", "upper : Q := if flag then 0 # 1 else 5 # 1", "its upper bound"),
            ("Maximise", "if flag then Maximise else Minimise", "the sense"),
            (r"1 None\]", "1 None] ++ (if flag then [] else [bounds None 1 None])", "the size"),
        ):
            with self.subTest(replacement):
                self.assert_rejected(self.hidden(program, pattern, replacement, proof), f"cannot compute {cause}")

    def test_a_bound_that_can_be_computed_is_printed_in_lowest_terms(self):
        text = self.proof(GAME, point=[0.4, 0.6, 0.4, 0.6])
        result = self.check(self.edited(text, "lower : Q := 1 # 5", "lower : Q := (2 - 8)%Z # 4"))
        self.assertEqual((result["statement"], result["lower"]), ("value_between game (-3 # 2) (1 # 5)", "-1.5"))

    def test_the_constant_of_a_rate(self):
        schedule = "--method anchored --L 3 --D 1 --a 2 --H 3 --power 0.75 --coq rate.v"
        self.halpern("certify", "schedule", *schedule.split())
        text = (self.folder / "rate.v").read_text()
        self.assertRegex(self.check(text)["statement"], r"L <= 3 ->\s+D <= 1 ->")
        proof = (
            r"unfold certificate, constant. destruct flag; apply anchored_certificate_sound; vm_compute; reflexivity."
        )
        text = self.edited(
            text, r"(?s)certified_rate :.*?Proof", "certified_rate : anchored_guarantee certificate. Proof"
        )
        hidden = self.hidden(text, r"constant : Q := (.*)\.", r"constant : Q := if flag then \1 else 1000 # 1.", proof)
        self.assert_rejected(hidden, "cannot compute a number in its statement")


class Limits(ProofTest):
    def test_a_relaxation_says_so(self):
        for rest, relaxed in (("General\n x\n", True), ("Binary\n x\n", True), ("", False)):
            path = self.write("problem.lp", f"Maximize\n x\nSubject To\n 2 x <= 3\n{rest}End\n")
            self.solve(path)
            self.verify(path, "--coq", "answer.v")
            self.assertEqual("relaxation" in (self.folder / "answer.v").read_text(), relaxed)
            summary = self.halpern("check", "answer.v", "--output", "checked.json").stdout
            self.assertEqual("about the relaxation" in summary, relaxed)
            self.assertEqual(json.loads((self.folder / "checked.json").read_text())["relaxation"], relaxed)

    def test_a_file_that_would_outgrow_its_problem_is_refused(self):
        def deep(rounds):
            step = 'c "" 1 "" { "end" 1/1000 "on" 999/1000 } 0 t "" 0\n'
            return HEADING + step * rounds + 't "" 1 "" { 1 -1 }', {"behavior": [{}, {}]}

        def many_denominators(count):
            moves = "".join(
                f'c "" {k} "" {{ "a" 1/{k} "b" {k - 1}/{k} }} 0 t "" 1 "" {{ 1 -1 }} t "" 0\n'
                for k in range(10**6, 10**6 + count)
            )
            root = 'c "" 1 "" { ' + f'"" 1/{count} ' * count + "} 0\n"
            return HEADING + root + moves, {"behavior": [{}, {}]}

        text, point = deep(300)
        self.assertIn("value_between", self.proof(text, point=point))
        for text, point in (deep(20_000), many_denominators(20_000)):
            words = ["verify", self.write("large", text), self.write("point.json", json.dumps(point))]
            self.refused([*words, "--coq", "no.v"], "limit of 16 MiB")
            self.assertFalse((self.folder / "no.v").exists())
            self.halpern(*words)


class Installation(ProofTest):
    def test_the_bare_command_compiles_the_proofs_once(self):
        file = self.write("game.v", "\ufeff" + self.proof(GAME, point=[1, 0, 0.4, 0.6]).replace("\n", "\r\n"))
        tools = self.folder / "bin"
        tools.mkdir()
        (tools / "coqc").symlink_to(shutil.which("coqc"))
        command = [shutil.copy(HALPERN, self.folder), "check", file, "--json"]
        environment = {"PATH": str(tools), "HOME": str(self.folder / "a home")}

        def notes():
            done = subprocess.run(command, env=environment, capture_output=True, text=True, cwd="/")
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
            self.assertEqual(json.loads(done.stdout)["statement"], "value_between game (-1 # 1) (1 # 5)")
            return done.stderr

        self.assertIn("a home/.cache/halpern/coq-", notes())
        self.assertEqual(notes(), "")

    def test_what_is_missing_is_named(self):
        self.proof(GAME)
        self.refused(["check", "answer.v"], "apt-get install coq", env={"PATH": str(self.folder)})
        self.refused(["check", "absent.v"], "cannot read the certificate absent.v")
        self.refused(["check", "."], "cannot read")
        self.refused(["check", "answer.v", "--output", "answer.v"], "would overwrite")
        no_cache = {"PATH": os.environ["PATH"], "XDG_CACHE_HOME": str(self.folder / "answer.v")}
        self.refused(["check", "answer.v"], "HALPERN_COQ_CACHE", env=no_cache)


unittest.main()
