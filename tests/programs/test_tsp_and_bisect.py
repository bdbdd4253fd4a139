"""Small files whose answers can be seen by eye."""

import unittest
import xml.dom.minidom

from support import ProgramTest

MATINGS = ["adaptive", "near", "far", "random", "simple-hybrid", "galan", "ishibuchi"]
METHODS = [[]] + [
    ["--algorithm", algorithm, "--mating", mating]
    for algorithm in ("auto", "hungarian")
    for mating in MATINGS
]


class Tsp(ProgramTest):
    def test_every_method_walks_round_a_rectangle(self):
        self.write("cities.csv", 'id,x,y\n<a>,0,0\n"say ""b""",6,4\n=c,6,0\nd,0,4\ne,3,0\nf,3,4\n')
        for method in [*METHODS, ["--algorithm", "aco"]]:
            report = self.report("tsp", "cities.csv", *method, "--generations", 20, "--plot", "tour.svg")
            self.assertAlmostEqual(report["objective"], 20)
            self.assertCountEqual(report["solution"]["tour"], ["<a>", 'say "b"', "=c", "d", "e", "f"])
        titles = xml.dom.minidom.parseString(self.read("tour.svg")).getElementsByTagName("title")
        self.assertIn("<a>", [title.firstChild.data for title in titles])

    def test_a_bad_file_is_named_with_its_line(self):
        self.write("cities.csv", "x,y\n0,0\n1,north\n2,2\n")
        self.assertRegex(self.refusal("tsp", "cities.csv"), r"cities\.csv.*3.*north")


class Bisect(ProgramTest):
    def test_every_method_cuts_the_bridge_between_two_triangles(self):
        self.write("edges.txt", "1 3\n3 5\n5 1\n2 4\n4 6\n6 2\n5 6\n")
        for method in METHODS:
            report = self.report("bisect", "edges.txt", *method, "--generations", 5)
            self.assertEqual(report["objective"], 1)
            self.assertIn(report["solution"]["side"], [[0, 1] * 3, [1, 0] * 3])

    def test_imbalance_lets_a_clique_stay_whole(self):
        self.write("edges.txt", "1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n4 5\n5 6\n")
        self.assertEqual(self.report("bisect", "edges.txt")["objective"], 3)
        self.assertEqual(self.report("bisect", "edges.txt", "--imbalance", 0.34)["objective"], 1)


unittest.main()
