"""The contract that every program keeps."""

import csv
import signal
import subprocess
import time
import unittest
import xml.dom.minidom

from support import ProgramTest, command

# Each program's arguments for a small generated instance.
PROGRAMS = {
    "tsp": ["--cities", 60],
    "bisect": [],
    "minimize": ["rastrigin", "--dimensions", 4],
    "stations": ["--algorithm", "mrga", "--objective", "efficiency"],
    "schedule": ["--jobs", 12, "--lines", 2],
    "lirp": ["--customers", 8, "--site-count", 2],
    "forecast": ["--model", "fwnn", "--algorithm", "qpso"],
}
FIELDS = {"format", "problem", "algorithm", "seed", "objective", "feasible", "evaluations",
          "generations", "stopped_by", "seconds", "solution"}


def timeless(report):
    return {key: value for key, value in report.items() if key != "seconds"}


class EveryProgram(ProgramTest):
    def each(self, check):
        for name, arguments in PROGRAMS.items():
            with self.subTest(name):
                check(name, lambda *more: self.report(name, *arguments, *more))

    def test_report_and_files(self):
        def check(name, run):
            report = run("--generations", 2, "--plot", "plot.svg", "--trace", "trace.csv")
            self.assertLessEqual(FIELDS, report.keys())
            self.assertEqual((report["format"], report["problem"]), (1, name))
            self.assertEqual(xml.dom.minidom.parseString(self.read("plot.svg")).documentElement.tagName, "svg")
            last = list(csv.DictReader(self.read("trace.csv").splitlines()))[-1]
            self.assertAlmostEqual(float(last["objective"]), report["objective"])
            self.assertIn("--checkpoint", self.call(name, "--help").stdout)

        self.each(check)

    def test_threads_and_checkpoints_change_nothing(self):
        def check(name, run):
            for islands in 1, 2:
                same = ["--seed", 3, "--islands", islands]
                whole = run(*same, "--generations", 3, "--threads", 1)
                saved = [*same, "--checkpoint", f"{name}{islands}", "--threads", 2]
                run(*saved, "--generations", 1)
                self.assertEqual(timeless(run(*saved, "--generations", 3)), timeless(whole))

        self.each(check)

    def test_a_warm_start_is_never_lost(self):
        def check(name, run):
            first = run("--generations", 3, "--save-model" if name == "forecast" else "--output", name)
            again = run("--evaluations", 1, "--seed", 9, "--start", name)
            self.assertAlmostEqual(again["objective"] / first["objective"], 1)

        self.each(check)


class CommandLine(ProgramTest):
    SPHERE = ["minimize", "sphere", "--algorithm", "de"]

    def test_limits(self):
        self.assertEqual(self.report(*self.SPHERE, "--evaluations", "1e3")["evaluations"], 1000)
        self.assertEqual(self.report(*self.SPHERE, "--time-limit", 0.01)["stopped_by"], "time")
        self.assertEqual(self.report(*self.SPHERE, "--target", 1)["stopped_by"], "target")

    def test_runs_report_the_best_and_the_mean(self):
        short = [*self.SPHERE, "--generations", 2]
        each = [self.report(*short, "--seed", seed)["objective"] for seed in (4, 5, 6)]
        report = self.report(*short, "--seed", 4, "--runs", 3)
        self.assertEqual((report["runs"], report["objective"]), (3, min(each)))
        self.assertAlmostEqual(report["mean"], sum(each) / 3)

    def test_bad_usage_names_its_cause_and_loses_nothing(self):
        self.write("cities.csv", "x,y\n0,0\n3,4\n")
        for arguments, cause in [
            (["missing.tsp"], "missing.tsp"),
            (["--seed", "-1"], "--seed"),
            (["--time-limit", "soon"], "soon"),
            (["--algorithm", "magic"], "magic"),
            (["--output", "nowhere/tour"], "nowhere/tour"),
            (["cities.csv", "--output", "./cities.csv"], "must differ"),
            (["--checkpoint", "cities.csv"], "not an Evolute checkpoint"),
        ]:
            self.assertIn(cause, self.refusal("tsp", *arguments))
        self.assertEqual(self.read("cities.csv"), "x,y\n0,0\n3,4\n")

    def test_a_run_resumes_after_any_signal(self):
        run = ["tsp", "--cities", 150, "--generations", 150, "--algorithm", "hungarian"]
        whole = timeless(self.report(*run))
        for number in signal.SIGKILL, signal.SIGTERM, signal.SIGINT:
            saved = self.folder / number.name
            with subprocess.Popen(command(*run, "--json", "--checkpoint", saved), stdout=subprocess.PIPE, text=True) as process:
                while not saved.exists() and process.poll() is None:
                    time.sleep(0.002)
                process.send_signal(number)
                printed = process.communicate()[0]
            if number != signal.SIGKILL:
                self.assertIn('"stopped_by":"request"', printed)
            self.assertEqual(timeless(self.report(*run, "--checkpoint", saved)), whole)


unittest.main()
