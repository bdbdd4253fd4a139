import math
import unittest

from support import ProgramTest

CUSTOMERS = "id,x,y,demand,good_returns,defect_returns\nnear,3,4,10,2,1\nfar,6,8,20,4,1\n"
SITES = (
    "id,x,y,fixed_cost,order_cost,dispatch_cost,supply_cost,inspect_cost,repack_cost,capacity\n"
    "home,0,0,100,18,22,8,16,3,{}\naway,90,90,100,18,22,8,16,3,5\n"
)


class Lirp(ProgramTest):
    def files(self, capacity=""):
        sites = self.write("sites.csv", SITES.format(capacity))
        return [self.write("customers.csv", CUSTOMERS), "--sites", sites]

    def test_every_method_finds_the_plan_worked_by_hand(self):
        handling = 300 * (8 * (30 - 6 + 2) + 3 * 6 + 18 * 8)
        transport = 300 * 0.7 * (20 * 5 + 10 * 5)  # the far customer first: that leg is free
        inventory = math.sqrt(2 * 300 * 2 * 40 * 38)
        for algorithm in ["auto", "haco", "aco"]:
            report = self.report("lirp", *self.files(), "--algorithm", algorithm, "--generations", 5)
            self.assertAlmostEqual(report["objective"], 100 + handling + transport + inventory)
            self.assertAlmostEqual(report["costs"]["transport"], transport)
            (route,) = report["solution"]["routes"]
            self.assertEqual((route["site"], route["customers"]), ("home", ["far", "near"]))
            self.assertAlmostEqual(route["orders_per_year"], math.sqrt(300 * 2 * 38 / (2 * 40)))
            self.assertAlmostEqual(route["orders_per_year"] * route["order_size"], 300 * 38)

    def test_the_other_models_and_the_scalars(self):
        files = [*self.files(), "--generations", 2]
        classic = self.report("lirp", *files, "--model", "clrp", "--vehicle-capacity", 20)
        self.assertAlmostEqual(classic["objective"], 100 + 10 + 20)
        scalars = ["--days", 10, "--holding-cost", 3, "--return-cost", 0, "--distance-cost", 2]
        trips = self.report("lirp", *files, "--model", "lirp-trips", *scalars)
        handling = 10 * (8 * 26 + 3 * 6 + 16 * 8)
        self.assertAlmostEqual(trips["objective"], 100 + handling + math.sqrt(60 * (40 + 2 * 20) * 38))

    def test_capacities_that_cannot_hold_are_named(self):
        self.assertIn("customer far", self.refusal("lirp", *self.files(), "--vehicle-capacity", 15))
        self.assertIn("total site capacity", self.refusal("lirp", *self.files(capacity=22)))
        report = self.report("lirp", *self.files(capacity=26), "--generations", 2, status=3)
        self.assertIn("exceeds the capacities", report["reason"])

    def test_a_classic_network_needs_inventory_data_for_the_inventory_models(self):
        network = self.write("one.dat", "1 1\n0 0\n1 1\n70\n140\n10\n500\n1000\n0\n")
        self.assertEqual(self.report("lirp", network)["objective"], 500 + 1000 + 2 * 142)
        self.assertIn("--inventory-seed", self.refusal("lirp", network, "--model", "lirp"))
        self.assertEqual(self.report("lirp", network, "--inventory-seed", 1)["model"], "lirp")


if __name__ == "__main__":
    unittest.main()
