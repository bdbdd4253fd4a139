import math
import unittest

from support import ProgramTest


class Minimize(ProgramTest):
    def test_every_algorithm_reports_the_value_of_its_point(self):
        for algorithm in ("auto", "de", "lshade", "rga", "pso", "qpso", "abc", "cmaes"):
            with self.subTest(algorithm):
                report = self.report(
                    "minimize", "rastrigin", "--dimensions", 4, "--algorithm", algorithm
                )
                x = report["solution"]["x"]
                value = sum(v * v + 10 - 10 * math.cos(2 * math.pi * v) for v in x)
                self.assertEqual(len(x), 4)
                self.assertAlmostEqual(report["objective"], value, places=9)
                self.assertLess(value, 4)

    def test_bad_input_is_named(self):
        self.assertIn("cube", self.refusal("minimize", "cube"))
        self.assertIn("dimensions", self.refusal("minimize", "--dimensions", 0))
        start = self.write("x.csv", "x\n1\n200\n")
        self.assertIn("200", self.refusal("minimize", "sphere", "--dimensions", 2, "--start", start))


if __name__ == "__main__":
    unittest.main()
