"""Linear and quadratic programs whose answers are known by construction."""

import random
import unittest
from fractions import Fraction

from solving import Sides, SolvingTest, mps_text

FREE = (None, None)
PRECISE = ("--precision", 512, "--tol", "1e-100")


def dot(x: list[Fraction], y: list[Fraction]) -> Fraction:
    return sum((a * b for a, b in zip(x, y, strict=True)), Fraction(0))


def sides_for(value: Fraction, draw: random.Random) -> tuple[Sides, Fraction]:
    """Sides that hold the value, and a multiplier that fits them; it is often 0 on an active side."""
    room, size = Fraction(draw.randint(1, 9)), Fraction(draw.randint(0, 4), 3)
    choices: list[tuple[Sides, Fraction]] = [
        ((value, None), size),
        ((None, value), -size),
        ((value, value + room), size),
        ((value - room, value), -size),
        ((value, value), size - 1),
        ((value - room, None), Fraction(0)),
        ((value - room, value + room), Fraction(0)),
        ((None, value + room), Fraction(0)),
    ]
    return draw.choice(choices)


class Planted:
    """A degenerate program built around a solution, whose rows and columns get units of up to 10^spread."""

    def __init__(self, seed: int, spread: int, rank: int = 0) -> None:
        self.draw = draw = random.Random(seed)
        self.spread = spread
        m, n = draw.randint(1, 14), draw.randint(2, 14)
        self.matrix = [self.sparse(n) for _ in range(m)]
        x = [Fraction(draw.randint(-20, 20), 7) for _ in range(n)]
        factor = [self.sparse(rank) for _ in range(n)]
        self.quadratic = [[dot(a, b) for b in factor] for a in factor]
        self.rows, y = map(list, zip(*(sides_for(dot(row, x), draw) for row in self.matrix), strict=True))
        self.columns, reduced = map(list, zip(*(sides_for(value, draw) for value in x), strict=True))
        self.cost = [reduced[j] + dot([row[j] for row in self.matrix], y) - dot(self.quadratic[j], x) for j in range(n)]
        self.optimum = dot(self.cost, x) + dot(x, [dot(row, x) for row in self.quadratic]) / 2

    def sparse(self, size: int) -> list[Fraction]:
        return [Fraction(self.draw.randint(-9, 9) * (self.draw.random() < 0.5)) for _ in range(size)]

    def contradict(self) -> None:
        """Adds a row that asks for less than a sum of the others allows."""
        combined, least = [Fraction(0)] * len(self.cost), Fraction(0)
        for row, (low, high) in zip(self.matrix, self.rows, strict=True):
            weight = self.draw.randint(0, 3) * (1 if low is not None else -1)
            combined = [a + weight * b for a, b in zip(combined, row, strict=True)]
            least += weight * (low if low is not None else high)
        self.matrix.append(combined)
        self.rows.append((None, least - Fraction(1, 10)))

    def open_up(self) -> None:
        """Adds two columns that cancel in every row, and together lower the cost."""
        for row in self.matrix:
            entry = self.sparse(1)[0]
            row += [entry, -entry]
        self.cost += [Fraction(5), Fraction(-51, 10)]
        self.columns += [(0, None), (0, None)]
        size = len(self.cost)
        self.quadratic = [[*row, 0, 0] for row in self.quadratic] + [[0] * size] * 2

    def text(self) -> str:
        def units(count: int) -> list[Fraction]:
            return [Fraction(10) ** self.draw.randint(-self.spread, self.spread) for _ in range(count)]

        def scaled(sides: Sides, unit: Fraction) -> Sides:
            return tuple(None if side is None else side * unit for side in sides)

        across, down = units(len(self.cost)), units(len(self.rows))

        def line(row: list[Fraction], unit: Fraction) -> list[Fraction]:
            return [unit * a * b for a, b in zip(row, across, strict=True)]

        return mps_text(
            line(self.cost, Fraction(1)),
            [(line(row, u), scaled(sides, u)) for row, sides, u in zip(self.matrix, self.rows, down, strict=True)],
            [scaled(sides, 1 / u) for sides, u in zip(self.columns, across, strict=True)],
            [line(row, u) for row, u in zip(self.quadratic, across, strict=True)],
        )


class SmallPrograms(SolvingTest):
    def check(self, text: str, outcome: float | str, *flags: object) -> None:
        path = self.write("program.mps", text)
        for precision in ((), ("--precision", 128)):
            if isinstance(outcome, str):
                self.assertIsNone(self.solve(path, *flags, *precision, status=outcome)["objective"])
                self.assertEqual(self.verify(path, *flags)["proved"], outcome)
            else:
                self.assert_near(self.solve(path, *flags, *precision)["objective"], outcome, 2e-6)

    def test_empty_parts(self) -> None:
        self.check(mps_text([-3], columns=[(0, 2)]), -6)
        self.check(mps_text([-3], [([0], (None, 1))], [(0, 2)]), -6)
        self.check(mps_text([-3], [([0], (1, None))], [(0, 2)]), "infeasible")
        self.check(mps_text([], [([], (-1, 1))]), 0)
        self.check(mps_text([], [([], (1, 2))]), "infeasible")
        self.check("ROWS\n N cost\nCOLUMNS\nRHS\n b cost -7\nENDATA\n", 7)

    def test_unbounded(self) -> None:
        self.check(mps_text([1], columns=[FREE]), "unbounded")
        self.check(mps_text([11, -9.5, 7.27], [([1, -1, 1], (0, 0))], [(1, None)] * 3), "unbounded")
        self.check(mps_text([1, 1], [([1, -1], (None, 1))]), "unbounded", "--maximize")
        self.check(mps_text([0, -1], quadratic=[[1, 0], [0, 0]]), "unbounded")
        self.check(mps_text([1, "-1e-9"]), "unbounded")

    def test_infeasible_also_where_a_ray_improves(self) -> None:
        for cost in ([0, 0], [1, 1], [-1, -1]):
            for flags in ((), ("--maximize",)):
                self.check(mps_text(cost, [([1, -1], (None, 1)), ([1, -1], (2, None))]), "infeasible", *flags)

    def test_a_large_number_elsewhere_hides_nothing(self) -> None:
        rows = [([1, -1, 0], (None, 1)), ([1, -1, 0], (2, None)), ([0, 0, 1], (10**12, 10**12))]
        self.check(mps_text([0, 0, 1], rows), "infeasible")
        self.check(mps_text([0], [(["1e-9"], (None, "1e-9")), (["1e-9"], ("2e-9", None))]), "infeasible")

    def test_a_remote_solution_is_no_ray(self) -> None:
        self.check(mps_text([1], [(["1e-9"], (1, None))]), 1e9)
        self.check(mps_text([-1], [(["1e-9"], (None, 1))]), -1e9)
        self.check(mps_text([-1], columns=[(0, "1e15")]), -1e15)
        self.check(mps_text([-1], quadratic=[["1e-8"]]), -5e7)
        self.check(mps_text([1, 0], [([1, -1], (1, None)), ([1, "-1.00001"], (None, 0))]), 100001)

    def test_large_costs_beside_small_coefficients(self) -> None:
        rows = [(["1e-4", "2e-4"], (1, None)), (["3e-4", "1e-4"], ("1.5", None))]
        self.check(mps_text(["1e6", "1.5e6"], rows), 8.5e9)

    def test_the_wrong_curvature_is_refused(self) -> None:
        saddle = self.write("saddle.qps", mps_text([0, 0], quadratic=[[1, 2], [2, 1]]))
        self.assert_refused("not convex", "solve", saddle)
        self.assert_refused("not concave", "solve", "examples/portfolio.qps", "--maximize")
        self.check(mps_text([4], quadratic=[[-2]]), 4, "--maximize")

    def test_values_come_by_name_in_the_users_units(self) -> None:
        answer = self.solve("examples/workshop.mps", "--tol", "1e-10")
        self.assertEqual(answer["x_names"] + answer["y_names"], "chairs tables shelves wood labour varnish".split())
        found = answer["x"] + answer["y"] + answer["reduced_costs"] + [answer["objective"], answer["dual_objective"]]
        for value, exact in zip(found, [15, 12.5, 0, 5.625, 6.25, 0, 0, 0, -9.375, 1325, 1325], strict=True):
            self.assert_near(value, exact, 1e-7)

    def test_the_stochastic_methods_approach_the_solution(self) -> None:
        path = self.write("small.qps", mps_text([-1, -1], [([1, 1], (0, 1))], quadratic=[[1, 0], [0, 1]]))
        for method in ("single-call", "storm"):
            for oracle in ("uniform", "weighted"):
                answer = self.solve(path, "--method", method, "--oracle", oracle, "--steps", "3e5", status=None)
                for value, exact in zip(answer["x"] + answer["y"], [0.5, 0.5, -0.5], strict=True):
                    self.assertAlmostEqual(value, exact, delta=0.2)


class PlantedPrograms(SolvingTest):
    def test_the_optimum_is_found_and_enclosed(self) -> None:
        enclosed = 0
        for seed in range(60):
            with self.subTest(seed=seed):
                program = Planted(seed, spread=seed % 4, rank=seed % 3)
                path = self.write("planted.mps", program.text())
                self.assert_near(self.solve(path)["objective"], program.optimum, 1e-5)
                if bounds := self.verify(path)["objective"]:
                    self.assert_encloses(bounds, program.optimum, 1e-3 * (1 + abs(program.optimum)))
                    enclosed += 1
        self.assertGreater(enclosed, 40)

    def test_a_hundred_digits(self) -> None:
        for seed in range(100, 124):
            with self.subTest(seed=seed):
                program = Planted(seed, spread=seed % 3, rank=seed % 4)
                answer = self.solve(self.write("planted.mps", program.text()), *PRECISE, "--steps", 50_000)
                self.assert_near(answer["objective"], program.optimum, "1e-99")

    def test_a_tie_that_double_cannot_break(self) -> None:
        cheaper = 1 - Fraction(1, 10**40)
        answer = self.solve(self.write("tie.mps", mps_text([1, cheaper], [([1, 1], (1, 1))])), *PRECISE)
        self.assert_near(answer["x"][1], 1, "1e-59")
        self.assert_near(answer["objective"], cheaper, "1e-99")

    def test_infeasible_and_unbounded_are_never_confused(self) -> None:
        for seed in range(200, 290):
            with self.subTest(seed=seed):
                program = Planted(seed, spread=seed % 4, rank=seed % 2)
                if seed % 3 != 0:
                    program.open_up()
                if seed % 3 != 1:
                    program.contradict()
                self.solve(self.write("ray.mps", program.text()), status="unbounded" if seed % 3 == 1 else "infeasible")


if __name__ == "__main__":
    unittest.main()
