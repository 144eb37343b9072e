import unittest

from harness import SHARED, CommandTest, skip_file


class RealData(CommandTest):
    def test_storm_solves_blotto_on_the_tuned_kernel(self):
        result = self.json("solve", SHARED / "games/10_4_blotto.csv", "--method", "storm")
        start = self.json("solve", SHARED / "games/10_4_blotto.csv", "--method", "storm", "--steps", 0)
        self.assertRegex(result["kernel"], "^game-")
        self.assertLess(result["gap"], start["gap"] / 3)

    def test_storm_solves_the_superconductivity_subset_on_the_lazy_kernel(self):
        words = ["solve", SHARED / "regression/superconduct_subset.csv", "--as", "robust-ls", "--method", "storm"]
        result = self.json(*words)
        self.assertRegex(result["kernel"], "^lazy-")
        self.assertLess(result["residual"], self.json(*words, "--steps", 0)["residual"] / 5)


if not SHARED.is_dir():
    skip_file(f"{SHARED} is absent")
unittest.main()
