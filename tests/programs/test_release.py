"""The programs resume what earlier releases wrote, and keep their flags and report fields.

A folder of stored runs has, for each line of commands.txt, the checkpoint and the report that its
release wrote with that line's arguments and `--generations 2`. The builds differed: that of
1.1 fused multiplications with additions, and that of 1.0 did not.
"""

import csv
import json
import pathlib
import shutil
import unittest

from support import ProgramTest

RELEASES = pathlib.Path(__file__).parents[1] / "release"
RELEASE_1_0 = RELEASES / "programs"
RELEASE_1_1 = RELEASES / "1_1" / "programs"


class Release(ProgramTest):
    def resume(self, stored, name, program, *arguments):
        saved = json.loads((stored / f"{name}.json").read_text())
        shutil.copy(stored / f"{name}.checkpoint", self.folder / "run")
        arguments = [*arguments, "--threads", 1, "--checkpoint", "run", "--generations"]
        opened = self.report(program, *arguments, 2)
        self.assertLessEqual(saved.keys(), opened.keys())
        for field in ("format", "problem", "generations", "evaluations", "feasible"):
            self.assertEqual(opened[field], saved[field], field)
        self.assertAlmostEqual(opened["objective"], saved["objective"], delta=1e-9 * saved["objective"])
        if program != "forecast":
            for field, value in saved["solution"].items():
                self.assertEqual(opened["solution"][field], value)
        later = self.report(program, *arguments, 4)
        self.assertLessEqual(later["objective"], opened["objective"])
        if saved["stopped_by"] == "generations":
            self.assertGreater(later["generations"], 2)

    def resume_all(self, stored):
        for table in [*RELEASE_1_0.glob("*.csv"), RELEASE_1_1 / "places.csv"]:
            shutil.copy(table, self.folder)
        for line in (stored / "commands.txt").read_text().splitlines():
            with self.subTest(line):
                self.resume(stored, *line.split())

    def test_checkpoints_of_1_0_resume(self):
        self.resume_all(RELEASE_1_0)

    def test_checkpoints_of_1_1_resume(self):
        self.resume_all(RELEASE_1_1)

    def test_other_data_is_refused_under_either_rounding(self):
        for stored in (RELEASE_1_0, RELEASE_1_1):
            shutil.copy(stored / "lirp-auto.checkpoint", self.folder / "run")
            message = self.refusal("lirp", "--customers", 6, "--site-count", 2,
                                   "--inventory-seed", 9, "--checkpoint", "run")
            self.assertIn("belongs to another problem", message)

    def test_a_simulators_log_of_1_1_is_replayed(self):
        for name in ("simulator.sh", "variables.csv", "log.csv"):
            shutil.copy(RELEASE_1_1 / name, self.folder)
        logged = list(csv.reader(self.read("log.csv").splitlines()))
        saved = json.loads((RELEASE_1_1 / "log.json").read_text())
        report = self.report("minimize", "--command", "sh simulator.sh", "--variables",
                             "variables.csv", "--log", "log.csv", "--evaluations", 60)
        self.assertLessEqual(saved.keys(), report.keys())
        self.assertTrue(report["feasible"])
        self.assertLessEqual(report["objective"], saved["objective"])
        rows = list(csv.reader(self.read("log.csv").splitlines()))
        self.assertEqual(rows[: len(logged)], logged)
        calls = [line.split() for line in self.read("calls").splitlines()]
        self.assertEqual(len(calls), len(rows) - len(logged))
        self.assertFalse([row for row in logged if row[:3] in calls])


if __name__ == "__main__":
    unittest.main()
