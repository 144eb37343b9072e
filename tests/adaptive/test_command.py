"""--method adaptive, --batch and --confidence."""

import unittest

from harness import EXAMPLES, SHARED, CommandTest, without_times

GAME = EXAMPLES / "blotto.csv"
ADAPTIVE = ("--method", "adaptive")


class AdaptiveTest(CommandTest):
    def test_it_needs_no_setting_and_claims_no_guarantee(self):
        answer = self.json("solve", GAME, *ADAPTIVE, "--steps", 2e5)
        self.assertEqual((answer["schedule"]["H"], answer["guarantee"], answer["oracle_calls"]), (None, None, 399_999))
        self.assertLess(answer["gap"], self.json("solve", GAME, "--method", "storm", "--steps", 2e5)["gap"])

    def test_auto_keeps_storm_and_points_to_it(self):
        summary = self.halpern("solve", GAME, "--oracle", "uniform", "--steps", 10).stdout
        self.assertRegex(summary, r"method +storm")
        self.assertIn("--method adaptive", summary)

    def test_every_kind_of_problem_resumes_with_the_same_bits(self):
        regression = (EXAMPLES / "regression.csv", "--as", "robust-ls")
        others = [(EXAMPLES / name,) for name in ("cournot.toml", "workshop.mps", "portfolio.qps")]
        for number, problem in enumerate(
            [(GAME,), (GAME, "--precision", 80), (GAME, "--batch", 3), regression, *others]
        ):
            with self.subTest(problem):
                saved = ("--checkpoint", f"run{number}")
                self.json("solve", *problem, *ADAPTIVE, "--steps", 1100, *saved)
                resumed = self.json("solve", *problem, *ADAPTIVE, "--steps", 2100, *saved)
                whole = self.json("solve", *problem, *ADAPTIVE, "--steps", 2100)
                self.assertEqual(without_times(resumed), without_times(whole))
        self.refused(("solve", GAME, *ADAPTIVE, "--checkpoint", "run0", "--batch", 2), "batch")

    def test_a_batch_serves_every_stochastic_method(self):
        for method, calls in ("adaptive", 3999), ("storm", 3999), ("single-call", 2000), ("sgda-average", 2000):
            flags = ("solve", GAME, "--method", method, "--steps", 2000, "--noise", 5, "--replicas", 4)
            one, many = self.json(*flags), self.json(*flags, "--batch", 9)
            self.assertEqual((many["batch"], many["oracle_calls"]), (9, 9 * calls))
            self.assertAlmostEqual(many["constants"]["sigma"] * 3, one["constants"]["sigma"], places=6)
            self.assertLess(many["replicas"]["gap"]["mean"], one["replicas"]["gap"]["mean"])

    def test_a_games_bound_is_near_its_gap(self):
        answer = self.json("solve", GAME, *ADAPTIVE, "--steps", 2e4, "--confidence", 0.95)
        bound = answer["confidence"]
        self.assertEqual((bound["level"], bound["rigorous"], bound["oracle_calls"]), (0.95, True, 39_999))
        self.assertTrue(answer["gap"] < bound["gap"] < 5 * answer["gap"])
        noisy = self.json("solve", GAME, "--steps", 100, "--noise", 1, "--confidence", 0.95)
        self.assertFalse(noisy["confidence"]["rigorous"])

    def test_a_tolerance_waits_for_the_bound(self):
        flags = ("solve", GAME, *ADAPTIVE, "--tol", 0.1)
        plain, bounded = self.json(*flags), self.json(*flags, "--confidence", 0.95)
        self.assertEqual(bounded["status"], "converged")
        self.assertLessEqual(bounded["confidence"]["gap"], 0.1)
        self.assertGreater(bounded["steps"], plain["steps"])
        short = self.json(*flags, "--confidence", 0.95, "--steps", plain["steps"], status=1)
        self.assertEqual(short["status"], "step-limit")

    @unittest.skipUnless(SHARED.is_dir(), "needs the public data")
    def test_rare_features_of_real_data_do_not_blow_it_up(self):
        data = SHARED / "classification/a9a.libsvm.gz"
        flags = ("solve", data, "--as", "robust-ls", "--x-radius", "inf", *ADAPTIVE, "--seed", 3)
        self.assertLess(self.json(*flags, "--steps", 1e6)["residual"], self.json(*flags, "--steps", 0)["residual"] / 20)

    def test_it_is_compared_untuned(self):
        (entry,) = self.json("compare", GAME, *ADAPTIVE, "--steps", 1000)["methods"]
        self.assertEqual((entry["name"], entry["tuned"], entry["schedule"]["H"]), ("adaptive", False, None))

    def test_bad_settings_are_refused(self):
        for flags, cause in (
            (("--batch", 0), "batch"),
            (("--method", "restarted", "--batch", 2), "batch"),
            (("--confidence", 95), "between 0 and 1"),
            (("--confidence", 1), "between 0 and 1"),
            (("--confidence-calls", 100), "confidence"),
            ((*ADAPTIVE, "--oracle", "played"), "played"),
            ((*ADAPTIVE, "--schedule", "paper"), "schedule"),
            ((*ADAPTIVE, "--H", -1), "H is -1"),
        ):
            self.refused(("solve", GAME, *flags), cause)


if __name__ == "__main__":
    unittest.main()
