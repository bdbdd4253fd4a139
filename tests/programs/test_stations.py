import json
import math
import unittest
import xml.dom.minidom

from support import ProgramTest

USERS = [(0, 0), (1, 0), (0, 2), (20, 20), (21, 20)]
QUICK = ("--generations", 3)


def watts_to_reach(km):
    """The default link budget: 139.197 dB at 1 km, 16 dB of gains, and noise at -102 dBm."""
    loss = 139.19695 + (44.9 - 6.55 * math.log10(30)) * math.log10(km)
    return 10 ** ((loss - 16 - 102) / 10) / 1000


class Stations(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("users.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in USERS))

    def test_the_cheapest_sites_get_just_enough_power(self):
        self.write("sites.csv", "id,x,y,cost\n<a>,0,0,3\ndear,0,1,9\n7,22,20,1\n")
        report = self.report("stations", "users.csv", "--sites", "sites.csv", "--plot", "map.svg")
        self.assertEqual([one["site"] for one in report["solution"]["stations"]], ["<a>", 7])
        self.assertAlmostEqual(report["objective"], 4 + 2 * watts_to_reach(2), places=4)
        xml.dom.minidom.parseString(self.read("map.svg"))

    def test_every_algorithm_connects_the_users(self):
        for algorithm in ("auto", "mrga", "rga", "de", "qpso"):
            with self.subTest(algorithm):
                report = self.report("stations", "users.csv", "--algorithm", algorithm, *QUICK)
                built = report["solution"]["stations"]
                self.assertAlmostEqual(report["objective"], sum(10 + s["watts"] for s in built))
                for user in USERS:
                    spare = [
                        s["watts"] / watts_to_reach(max(0.02, math.dist(user, (s["x"], s["y"]))))
                        for s in built
                    ]
                    self.assertGreater(max(spare), 0.9999)

    def test_a_coverage_out_of_reach_says_how_much_can_be_had(self):
        self.write("sites.csv", "x,y\n0,0\n")
        done = self.call("stations", "users.csv", "--sites", "sites.csv", *QUICK, status=3)
        self.assertIn("at most 60%", done.stderr)

    def test_degrees_go_back_as_degrees(self):
        self.write("users.csv", "lat,lon\n-37.80,144.95\n-37.82,144.97\n")
        report = self.report("stations", "users.csv", "--output", "out.geojson", *QUICK)
        (feature,) = json.loads(self.read("out.geojson"))["features"]
        self.assertLess(math.dist(feature["geometry"]["coordinates"], (144.96, -37.81)), 0.005)
        again = self.report("stations", "users.csv", "--start", "out.geojson", "--evaluations", 1)
        self.assertAlmostEqual(again["objective"], report["objective"])

    def test_bad_input_is_named(self):
        self.assertIn("coverage", self.refusal("stations", "users.csv", "--coverage", 95))
        self.assertIn("bad.csv:3", self.refusal("stations", self.write("bad.csv", "x,y\n1,2\n3,a\n")))


if __name__ == "__main__":
    unittest.main()
