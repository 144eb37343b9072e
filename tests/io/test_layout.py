"""Which rows and columns of a table are data does not depend on the precision."""

import itertools
import unittest

from harness import CommandTest

TABLES = (
    "{},0\n0,1\n",
    "{},1,2\n1,3,4\n2,5,6\n",
    "{},7,8\n7,1,2\n8,3,4\n",
    "{};0;1\n0;2,5;3\n1;4;5\n",
    "{} 0 1\n0 2 3\n1 4 5\n",
    "5,{}\n0,1\n",
    "0,1\n{},0\n",
)


class Layout(CommandTest):
    def test_a_number_out_of_range_is_refused_and_is_no_name(self):
        cases = (
            ("1e400", (), "beyond the range of a double"),
            ("-1e400", (), "beyond the range of a double"),
            ("1e100001", ("--precision", 128), "exponent beyond"),
            ("1e-100001", ("--precision", 128), "exponent beyond"),
            ("1/0", (), "divides by zero"),
            ("inf", (), "not a finite number"),
        )
        for table, (number, flags, cause) in itertools.product(TABLES, cases):
            with self.subTest(table=table, number=number):
                self.refused(["solve", self.write("t.csv", table.format(number)), *flags], f"'{number}'", cause)
                self.assertNotIn("--header", self.notes)

    def test_with_more_bits_it_is_data(self):
        answer = self.json("solve", self.write("t.csv", TABLES[0].format("1e400")), "--precision", 128)
        self.assertEqual((len(answer["x"]), len(answer["y"])), (2, 2))
        self.assertAlmostEqual(float(answer["objective"]), 1, 5)

    def test_a_title_is_the_same_at_each_precision(self):
        for text in ("1e400,a\n1,2,3\n4,5,6\n", "1,e5;b\n1,5;2\n3;4\n"):
            path = self.write("t.csv", text)
            runs = [self.halpern("solve", path, *flags, status=(0, 2)) for flags in ((), ("--precision", 128))]
            self.assertEqual(*[(run.returncode, run.stderr, run.stdout.partition("\n")[0]) for run in runs])


unittest.main()
