import unittest

from support import ProgramTest

HEADER = "job,type,release,due,cost_1,time_1,cost_2,time_2\n"
# Line 1 is cheap, but has room for only one A between the two B jobs.
JOBS = HEADER + "p,B,0,10,1,10,7,10\nq,A,0,30,1,10,,\nr,B,20,30,1,10,5,10\n"


class Schedule(ProgramTest):
    def test_every_method_keeps_the_spacing_and_prints_only_the_report(self):
        jobs = self.write("jobs.csv", JOBS)
        for algorithm in ["auto", "ipga", "ga", "milp", "milp-cp"]:
            report = self.report("schedule", jobs, "--algorithm", algorithm, "--generations", 9)
            first = [{"job": "p", "start": 0}, {"job": "q", "start": 10}]
            self.assertEqual(report["solution"]["lines"], [first, [{"job": "r", "start": 20}]])
            self.assertEqual(report["objective"], 7)
            self.assertEqual(report["lower_bound"], None if algorithm == "ga" else 7)
            self.assertEqual(report["optimal"], algorithm != "ga")
        self.assertEqual(self.report("schedule", jobs, "--spacing", 1)["objective"], 3)

    def test_an_infeasible_instance_names_its_conflict(self):
        jobs = self.write("jobs.csv", JOBS + "s,A,100,115,1,10,,\nt,A,102,118,1,10,,\n")
        for algorithm in ["auto", "ga", "milp-cp"]:
            arguments = [jobs, "--algorithm", algorithm, "--generations", 9]
            report = self.report("schedule", *arguments, status=3)
            self.assertEqual((report["proved_infeasible"], report["conflict"]), (True, ["s", "t"]))
            self.assertIsNone(report["solution"])

    def test_a_run_that_finds_nothing_claims_no_proof(self):
        arguments = ["--jobs", 40, "--algorithm", "milp", "--time-limit", 1e-6]
        report = self.report("schedule", *arguments, status=3)
        self.assertFalse(report["proved_infeasible"])
        self.assertIn("not proved", report["reason"])

    def test_bad_input_is_named(self):
        jobs = self.write("jobs.csv", JOBS + "s,A,9,soon,1,10,,\n")
        self.assertIn("jobs.csv:5: due must be a number", self.refusal("schedule", jobs))


if __name__ == "__main__":
    unittest.main()
