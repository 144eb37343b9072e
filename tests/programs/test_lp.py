"""The CPLEX LP format, as people and modelling tools write it."""

import unittest
from fractions import Fraction
from pathlib import Path

from solving import SolvingTest

CHAIRS = Path("examples/chairs.lp").read_text()

# Each of these four is laid out as its tool writes.
PULP = """\
\\* odd_names *\\
Maximize
OBJ: 2 $x + *y + 1z + 2 + a:b<c=d^2 - e1 + end
 + free
Subject To
$cap: $x + *y <= 3
*r: - *y + 1e-07 1z >= -10
_C1: 2 2 + e1 + free = 2
_dummy: __dummy = 0
empty: __dummy <= 1
Bounds
 -3 <= $x <= 4
 *y free
 -inf <= 1z <= -1
 2 <= 1
 a:b<c=d^2 <= 1
 0 <= e1
 end = 2
Generals
e1
end
Binaries
free
End
"""

HIGHS = """\
\\ File written by HiGHS .lp file handler
max
 obj: +1 x -2 gen + [ -2 x * x +2 x * gen -2 gen * gen  ]/2  +3
st
 rlo: +1 x +1 w >= +2
 rup: +1 x +1
 w <= +6
 r.3: +1 gen +1 k = +1
 empty: >= +0
bounds
 -inf <= x <= -1
 gen <= 8
 w free
bin
 k
gen
 gen
semi
end
"""

AMBIGUOUS = HIGHS.replace(" gen", " 7").replace(" k", " 8")

PYOMO = """\
\\* Source Pyomo model name=unknown *\\

min\x20
o:
+4 ONE_VAR_CONSTANT
-3 x(1)
+ [
+2 x(1) ^ 2
+2 x(1) * x(a_b)
+2 x(a_b) ^ 2
] / 2

s.t.

r_l_c_:
+1 x(1)
>= 1

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   -1 <= x(1) <= +inf
   -inf <= x(a_b) <= +inf
end
"""

GLPK = """\
\\* Problem: g *\\

Maximize
 p: - 2 x(c~d) - x('a_b')
 + y
\\* constant term = 10 *\\

Subject To
 r: + x('a_b') + y - ~r_2 = 0
 e: 0 x(c~d) >= -1

Bounds
 0 <= ~r_2 <= 3
 x(c~d) >= -1
 x('a_b') >= -1
 -Inf <= y <= 5

End
"""


def program(objective: str = "x", rows: str = "x >= 2", rest: str = "") -> str:
    return f"Minimize\n {objective}\nSubject To\n {rows}\n{rest}End\n"


class LpTest(SolvingTest):
    def check(self, text: str, value: float, note: str = "", *flags: str) -> dict:
        answer = self.solve(self.write("file", text), *flags)
        self.assert_near(answer["objective"], value, 2e-6)
        self.assertIn(note, self.notes)
        self.assertEqual(bool(note), bool(self.notes), self.notes)
        return answer

    def test_the_same_file_in_other_forms(self) -> None:
        for text in (
            CHAIRS,
            CHAIRS.upper().replace("\n", "\r\n").replace(" ", "\t"),
            CHAIRS.replace(" ", "").replace("SubjectTo", "s.t."),
            CHAIRS.replace("Maximize\n", "max ").replace("Subject To\n", "such  that "),
            CHAIRS.replace("Subject To", "Subject To:").replace(" <= ", " =< ").replace(">=", ">"),
            CHAIRS.replace(" + ", " \\ remark\n + ").replace("3 ", "3 * "),
            CHAIRS.replace("- ", "\u2212").replace(" <", "\u00a0<"),
            CHAIRS.replace("chairs", "x[a-b,1]").replace("tables", "e1").replace("wood:", "1-st :"),
            CHAIRS.replace("chairs", "bin").replace("tables", "max").replace("wood:", "end:").replace("mix", "st"),
            CHAIRS.replace("chairs", "inf").replace("labour:", "").replace(" mix", "Lazy Constraints\n mix"),
            "\\* edited *\\\n" + CHAIRS.split("\n", 1)[1].replace(" profit", "profit").replace(" + ", "+"),
        ):
            with self.subTest(text):
                self.check(text, 38)

    def test_what_the_tools_write(self) -> None:
        names = self.check(PULP, 10.5, "PuLP")["x_names"]
        self.assertEqual(names, ["$x", "*y", "1z", "2", "a:b<c=d^2", "e1", "end", "free", "__dummy"])
        self.assertEqual(self.check(HIGHS, 1, "relaxation")["y_names"], ["rlo", "rup", "r.3", "empty"])
        for name in ("5C0ST", "10022", "...1", "1E5"):
            self.assertIn(name, self.check(HIGHS.replace(" w ", f" {name} "), 1, "relaxation")["x_names"])
        self.assert_refused("'7' and '8' are both columns", "solve", self.write("file", AMBIGUOUS))
        self.check(PYOMO, 1)
        self.check(GLPK, 17, "GLPK")

    def test_rows(self) -> None:
        for rows, least, most in (
            ("-1 <= 2 x - 3 <= 5", 1, 4),
            ("r: 5 >= x + x + 1 >= 3", 1, 2),
            ("a: 3 <= x b: - - x <= 1e1", 3, 10),
            ("x - x + 1/2 x == 2\n x <= inf\n x >= -inf", 4, 4),
        ):
            with self.subTest(rows):
                self.check(program(rows=rows), least)
                self.check(program(rows=rows), most, "", "--maximize")
        self.check(program(rows="x >= 2\n x <= 1e30"), 2, "taken as infinite")

    def test_bounds_and_integers(self) -> None:
        for bounds, least in (
            ("x free", -9),
            ("x >= -infinity", -9),
            ("-3 <= x", -3),
            ("4 >= x >= - 2", -2),
            ("x = 7", 7),
        ):
            self.check(program(rows="x >= -9", rest=f"Bounds\n {bounds}\n"), least)
        self.check(program("- x", "x <= 5", "General\n x\n"), -5, "relaxation")
        self.check(program("y - x", "x <= 5", "Bounds\n y = 1\n x free\nBinary\n x y\n"), 0, "relaxation")

    def test_objectives(self) -> None:
        self.check(program(""), 0)
        self.check(program("cost:"), 0)
        self.check(program("cost: 7"), 7)
        self.check(program("[ x^2 ] / 2 - [ -2 x*x ]/2"), 6)
        for two in ("2.0", "2.", "2e0", "02"):
            self.check(program(f"- 4 x + [ 2 x ^{two} ] / {two}", "x <= 30"), -4)
        self.check(program("[ x ^ 2 ]"), 4, "not halved")
        self.check("min\n x - 1\nend\n", -1)
        self.check(program(" + ".join(["0.001 x"] * 50_000)), 100)

    def test_an_unknown_section_is_refused_by_its_name(self) -> None:
        before = ("", "Bounds\n x <= 9\n", "Generals\n x\n", "Binary\n", "General\nx\n")
        for heading in ("Scenario low", "Scenario 1", "SCENARIO", "Maximize", "gencons", "Semi-Integers", "Priorities"):
            for rest in before:
                with self.subTest(heading=heading, after=rest):
                    text = program(rest=f"{rest}{heading}\nBounds\n x <= 3\n")
                    self.assert_refused(f"line {5 + rest.count(chr(10))}: ", "solve", self.write("file.lp", text))
                    self.assertIn(f"'{heading}'", self.notes)
        for text, cause in (
            (program(rest="General\n x\nweights\n x\n"), "section 'weights'"),
            (program(rest="Binary\nweights\n x\n"), "section 'weights'"),
            (program("Scenario + x", rest="General\n x\nScenario x\n"), "section 'Scenario x'"),
            ("Minimize multi-objectives\n a: Priority=2\n  x\nSubject To\n x >= 1\nEnd\n", "'multi-objectives' begins"),
            (program("a: x\n b: - x"), "'b' labels a second objective"),
            (program("x\nMaximize\n y"), "'Maximize' begins several objectives"),
        ):
            self.assert_refused(cause, "solve", self.write("file.lp", text))

    def test_columns_may_look_like_headings(self) -> None:
        self.check(
            program("x + Scenario + int", "int - Scenario >= 1\n x >= 2", "General\nScenario\nint\n"), 3, "relaxation"
        )
        self.check(program(rest="General\n x\n Unused\n"), 2, "relaxation")
        self.check(program(rest="Binary\nunused\nb_2\n"), 2, "'unused' is in no sum")

    def test_a_minus_sign_in_a_name_is_never_silent(self) -> None:
        for name in ("y_2024-01", "y_2024-12", "New-York", "a-b-c", "ship(A-B)", "Cl-", "x-01", "a\u2013b", "z-2nd"):
            with self.subTest(name):
                text = program(f"{name} + x", f"2 {name} + x >= 3")
                self.assert_refused(f"line 2: '{name}' looks like a name", "solve", self.write("file.lp", text))
        for rest in ("Bounds\n a-b <= 1\n", "General\n a-b\n"):
            self.assert_refused("line 6: 'a-b' looks like a name", "solve", self.write("file.lp", program(rest=rest)))
        self.check(program("x + y", "x-y >= 2"), 2, "line 4: read 'x-y' as a subtraction")
        self.check(program("x+y-1", "x+y-1>=2"), 2, "line 2: read 'y-1', and 1 later word like it, as a subtraction")
        self.check(program("x + y", "x-2 y >= 2\n x -y >= 1\n x- y >= 1\n x-3*y >= 0"), 2)

    def test_decimals_are_exact(self) -> None:
        path = self.write("file.lp", program(rows="0.1 x + 0.2 x >= 0.1"))
        self.assert_near(self.solve(path, "--precision", 256, "--tol", "1e-60")["objective"], Fraction(1, 3), "1e-59")
        self.assert_encloses(self.verify(path)["objective"], Fraction(1, 3), "1e-50")

    def test_a_table_may_begin_with_min(self) -> None:
        self.check("min max\n1 2\n3 4\n", 3)

    def test_faults_name_their_line(self) -> None:
        for text, cause in (
            (program("x y"), "line 2: has 'y' where it needs a sign"),
            (program("1,5 x"), "line 2: has ',5' in a number"),
            (program("x ^ 2"), "line 2: a product of columns"),
            (program("[ x ^ 3 ] / 2"), "line 2: has a power other than 2"),
            (program("[ x ^ 2 ] / 2.5"), "line 2: the objective's brackets must be followed by / 2"),
            (program("[ x ] / 2"), "line 2: has ']' where it needs ^ 2"),
            (program("[ - x ^ 2 ] / 2"), "not convex"),
            (program(rows="x + y"), "line 4: needs a sign, <=, >= or = next"),
            (program(rows="x >= y"), "line 4: has 'y' where it needs a number"),
            (program(rows="x >= 1 + y\n - z <= 3"), "line 4: '+' follows the right side"),
            (program(rows="1 <= x >= 0"), "line 4: has two relations"),
            (program(rows="r: 2 <= x <= 1"), "line 4: the row 'r' lies between"),
            (program(rows="[ x ^ 2 ] <= 1"), "line 4: a row is quadratic"),
            (program(rows="b = 1 -> x >= 1"), "line 4: has an indicator"),
            (program(rows="1e999 x >= 1"), "line 4: the coefficient of 'x' is beyond the range"),
            (program(rows="1e-999999 x >= 1"), "line 4: '1e-999999'"),
            (program(" + ".join(f"1e-99999 x{j}" for j in range(2000))), "written out in full"),
            (program(rest="Bounds\n x <= -1\n"), "no point is feasible"),
            (program(rest="Semi-continuous\n x\n"), "line 5: the section 'Semi-continuous'"),
            (program(rest="SOS\n s: S1:: x:1\n"), "line 5: the section 'SOS'"),
            (program().replace("End", ""), "without End"),
            (program() + "Bounds\n", "follows End"),
            ("max: 3 x;\nc: x <= 2;\n", "lp_solve"),
            ("x >= 2\n", "does not begin with Minimize"),
        ):
            with self.subTest(cause):
                self.assert_refused(cause, "solve", self.write("file.lp", text))


if __name__ == "__main__":
    unittest.main()
