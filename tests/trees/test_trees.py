"""Game trees through the command."""

import json
import unittest
from fractions import Fraction

from game_trees import HEADING, best_replies, bluffing_game, efg_text, random_tree
from harness import SHARED, without_times
from solving import SolvingTest, expected_values

KUHN = "examples/kuhn_poker.efg"
PENNIES = 'p "" 1 1 "" { "h" "t" } 0\np "" 2 1 "" { "h" "t" } 0\nt "" 1 "" { 2 -2 }\nt "" 2 "" { -1 1 }\n'
PENNIES += 'p "" 2 1 0\nt "" 2\nt "" 3 "" { 1 -1 }\n'  # the value is 1/5


class TreeTest(SolvingTest):
    def efg(self, nodes):
        return self.write("game.efg", HEADING + nodes)

    def solve_exactly(self, tree, *flags):
        """The answer, and the exact gap of its behavior."""
        path = self.write("game.efg", efg_text(tree))
        self.solve(path, *flags)
        answer = json.loads((self.folder / "solution.json").read_text(), parse_float=str)
        low, high = best_replies(tree, answer["behavior"])
        report = self.verify(path)
        self.assert_encloses(report["gap"], high - low, (high - low) / 10**15)
        self.assertTrue(Fraction(report["objective"][0]) <= low <= high <= Fraction(report["objective"][1]))
        return answer, high - low


class ReadingTest(TreeTest):
    def test_inner_outcomes_add_up_and_missing_ones_pay_nothing(self):
        nodes = 'c "" 1 "" { "a" 1/4 "b" .75 } 1 "ante" { 1/3, -1/3 }\nt "" 0\np "" 2 9 "" { "x" "x" } 1\n'
        answer = self.solve(self.efg(nodes + 't "" 1\nt "" 2 "" { 1e1 -10 }'))
        self.assert_near(answer["objective"], Fraction(1, 12) + Fraction(3, 4), "1e-15")
        self.assertEqual((answer["behavior"], answer["x"]), ([{}, {"9": [1, 0]}], [1]))
        self.assertEqual(answer["y_names"], ["start", "9:x#1", "9:x#2"])

    def test_a_tree_may_be_one_leaf(self):
        self.assertEqual(self.solve(self.efg('t "" 1 "" { 3 4 }'))["objective"], 3)

    def test_rounded_probabilities_are_renormalised(self):
        thirds = 'c "" 1 "" { ' + '"" 0.3333333333333333 ' * 3 + '} 0\nt "" 1 "" { 3 -3 }\nt "" 0\nt "" 0'
        self.solve(self.efg(thirds))
        self.assertIn("line 2: the probabilities add up to 1 only up to rounding", self.notes)
        self.assertEqual(self.verify("game.efg")["objective"], ["1", "1"])

    def test_faults_are_named(self):
        two = 'p "" 1 1 "" { "a" "b" } 0\n'
        for nodes, cause in [
            (two + 'p "" 1 1 0\n' + 't "" 0\n' * 3, "line 3: the game has imperfect recall: at information set 1"),
            (two + 'p "" 1 2 "" { "c" } 0\nt "" 0\np "" 1 2 0\nt "" 0', "line 5: the game has imperfect recall"),
            (two + 't "" 1 "" { 1 -1 }\nt "" 2 "" { 1 1 }', "line 4: not a two-player constant-sum game"),
            (two + 't "" 1 "" { 1 -1 }\nt "" 1 "" { 2 -2 }', "line 4: outcome 1 has other payoffs"),
            (two + 't "" 5', "line 3: outcome 5 is cited before"),
            (two + 'p "" 2 4 0', "line 3: information set 4 of player 2 is cited before"),
            (two + 'p "" 2 1 "" { "c" } 0\nt "" 0\np "" 2 1 "" { "c" "d" } 0', "has 2 actions here, but had 1"),
            (two + 't "" 0', "the file ends"),
            ('t "" 0\nt "" 0', "line 3: expected the end of the file"),
            ('p "" 3 1 "" { "a" } 0\nt "" 0', "the player is 3"),
            ('p "" 1 1 "" { } 0', "has no actions"),
            ('c "" 1 "" { "a" 0.5 "b" 0.49 } 0\nt "" 0\nt "" 0', "add up to '0.99'"),
            ('c "" 1 "" { "a" 1.5 "b" -0.5 } 0\nt "" 0\nt "" 0', "negative"),
            ('t "" 1 "" { 1e400 -1e400 }', "pass --precision"),
        ]:
            with self.subTest(cause):
                self.assert_refused(cause, "solve", self.efg(nodes))
        self.assert_refused("does not apply to a game tree", "solve", KUHN, "--row-minimizes")

    def test_a_deep_tree(self):
        """Whoever stops loses, so play goes all the way. It is deep enough to overflow a recursive reader's stack."""
        depth = 100_000
        nodes = [f'p "" {k % 2 + 1} {k} "" {{ "stop" "go" }} 0 t "" {k % 2 + 1}' for k in range(depth)]
        nodes[0] += ' "" { -1 1 }'
        nodes[1] += ' "" { 1 -1 }'
        path = self.efg("\n".join([*nodes, 't "" 3 "" { 1/2 -1/2 }']))
        self.assertEqual(self.solve(path)["objective"], 0.5)


class SolvingTreesTest(TreeTest):
    def test_kuhn_poker(self):
        answer = self.solve(KUHN)
        self.assert_near(answer["objective"], Fraction(-1, 18), "1e-14")
        self.assertEqual((answer["kind"], len(answer["x"]), answer["x"][0]), ("tree", 13, 1))
        self.assertAlmostEqual(answer["behavior"][1]["1"][1], 1 / 3, places=12)
        self.assertIn("Jack, after a check: check 0.6667, bet 0.3333", self.halpern("solve", KUHN).stdout)

    def test_random_trees(self):
        for seed in range(12):
            with self.subTest(seed):
                self.assertLess(self.solve_exactly(random_tree(seed, 4 + seed % 4), "--tol", "1e-10")[1], 1e-9)

    def test_the_units_do_not_matter(self):
        for scale, shift in [(Fraction(1, 10**12), 0), (10**15, 0), (1, 10**9), (Fraction(1, 10**8), 10**12)]:
            with self.subTest(scale=scale, shift=shift):
                tree = random_tree(3, 6, lambda r, a=scale, b=shift: a * r.randint(-9, 9) + b)
                self.assertLess(self.solve_exactly(tree)[1], 1e-5 * scale)

    def test_a_huge_payoff_that_nobody_plays_does_not_widen_the_tolerance(self):
        for game in (bluffing_game(2, 2), bluffing_game(3, 5)):
            for tree in ((0, "first", [game, -(10**19)]), (1, "first", [10**30, game])):
                self.assertLess(self.solve_exactly(tree)[1], 2e-6)

    def test_a_rare_game_is_solved_at_its_own_scale(self):
        rare = Fraction(1, 10**12)
        self.assertLess(self.solve_exactly(("c", [(1 - rare, 0), (rare, bluffing_game(3, 4))]))[1], 1e-5 * rare)

    def test_one_payoff_needs_no_more_bits(self):
        def game(first, second, never="9 -9"):
            play = f'p "" 1 1 "" {{ "h" "t" }} 0 t "" 1 "" {{ {first} }} t "" 2 "" {{ {second} }}'
            return self.efg(f'c "" 1 "" {{ "a" 1 "b" 0 }} 0 {play} t "" 3 "" {{ {never} }}')

        for payoff in ("1 -1", "0.1 -0.1", "-1e30 1e30"):
            for flags in ((), ("--precision", 128), ("--tol", "1e-30")):
                answer = self.solve(game(payoff, payoff), *flags)
                self.assert_near(answer["objective"], payoff.split()[0], "1e-16")
                self.assertEqual((self.notes, answer["steps"], answer.get("raised_precision")), ("", 0, None))
        # These two are one double, but the second is better.
        answer = self.solve(game("1 -1", "1.00000000000000000001 -1.00000000000000000001"))
        self.assertEqual(answer["behavior"][0]["1"], [0, 1])

    def test_many_digits(self):
        answer, gap = self.solve_exactly(bluffing_game(3, 5), "--precision", 256, "--tol", "1e-60")
        self.assertLess(max(gap, Fraction(answer["gap"])), 1e-59)

    def test_a_start(self):
        game = self.write("game.efg", efg_text(bluffing_game(3, 5)))
        start = self.write("start.json", json.dumps({"behavior": self.solve(game)["behavior"]}))
        self.assertEqual(self.solve(game, "--start", start)["steps"], 0)

    def test_a_checkpoint_changes_nothing(self):
        game = self.write("game.efg", efg_text(bluffing_game(3, 6)))
        steps = self.solve(game)["steps"]
        for method, stops in [("restarted", (steps // 2, steps - 1, steps)), ("storm", (70, 200))]:
            flags = ("--method", method, "--checkpoint", method)
            for stop in stops:
                resumed = self.solve(game, *flags, "--steps", stop, status=None)
            whole = self.solve(game, *flags[:2], "--steps", stops[-1], status=None)
            self.assertEqual(without_times(resumed), without_times(whole))

    def test_sampling_chance(self):
        answer = self.solve(KUHN, "--method", "storm", "--steps", 20_000, status=None)
        self.assertEqual(answer["oracle"], "chance")
        self.assertLess(answer["residual"], answer["guarantee"]["bound"])
        self.assertLess(answer["gap"], 0.3)  # 11/12 at the start
        self.assertEqual(self.json("certify", "problem", KUHN)["verdict"], "holds")

    @unittest.skipUnless(SHARED.is_dir(), "needs the public data")
    def test_public_trees(self):
        for row in expected_values("tree"):
            with self.subTest(row["file"]):
                if row["objective"] == "refused":
                    self.assert_refused("line ", "solve", SHARED / row["file"])
                    continue
                answer = self.solve(SHARED / row["file"])
                self.assert_near(answer["objective"], row["objective"], "1e-11")
                self.assertLess(answer["gap"], 1e-9)


class VerifyingTreesTest(TreeTest):
    def test_anyones_behavior(self):
        game = self.efg(PENNIES)
        exact = self.verify(game, point={"behavior": [{"1": [0.4, "3/5"]}] * 2})
        self.assertEqual((exact["objective"], exact["gap"]), (["0.2", "0.2"], ["0", "0"]))
        for point in ({"behavior": [{"1": [1, 0]}, {"1": [0.5, 0.5]}]}, {"x": [1, 1, 0], "y": [1, 0.5, 0.5]}):
            other = self.verify(game, point=point)
            self.assertEqual((other["objective"], other["gap"]), (["-1", "0.5"], ["1.5", "1.5"]))

    def test_behavior_comes_before_the_sequence_form(self):
        game = self.efg(PENNIES)
        point = self.solve(game) | {"behavior": [{"1": [1, 0]}] * 2}
        self.assertEqual(self.verify(game, point=point)["gap"], ["3", "3"])
        self.assertIn("differs from its x and y", self.notes)

    def test_faulty_behavior_is_named(self):
        for second, cause in [
            ({}, "nothing for information set 1 of player 2"),
            ({"1": [1]}, "each of its 2 actions"),
            ({"1": [0.5, 0.6]}, "add up to '1.1'"),
            ({"1": [1.5, -0.5]}, "negative"),
            ({"1": [1, 0], "2": [1]}, "player 2 has no information set '2'"),
        ]:
            point = self.write("point.json", json.dumps({"behavior": [{"1": [1, 0]}, second]}))
            self.assert_refused(cause, "verify", self.efg(PENNIES), point)

    def test_long_products_are_rounded_outward(self):
        depth = 1000
        step = 'c "" 1 "" { "end" 1/1000 "on" 999/1000 } 0 t "" 0\n'
        report = self.verify(self.efg(step * depth + 't "" 1 "" { 1 -1 }'), point={"behavior": [{}, {}]})
        self.assert_encloses(report["objective"], Fraction(999, 1000) ** depth, "1e-20")


if __name__ == "__main__":
    unittest.main()
