import csv
import io
import resource
import subprocess
import unittest
from xml.etree import ElementTree

from support import ProgramTest, command

IDS = ["=1+2", "<script>&amp;", 'say "hi", Jo', "@SUM(A1)", "-2+3", "'quoted", "a\\b;c", "#7"]


def table(header, rows):
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows([header.split(","), *rows])
    return text.getvalue()


def strings_in(value):
    if isinstance(value, dict):
        value = list(value.values())
    return {s for item in value for s in strings_in(item)} if isinstance(value, list) else {value}


class HostileInput(ProgramTest):
    def test_ids_stay_text_in_json_svg_and_csv(self):
        places = [(name, 30 * k, k * k, 1) for k, name in enumerate(IDS)]
        points = self.write("points.csv", table("id,x,y,demand", places))
        sites = self.write("sites.csv", table("id,x,y,cost", places))
        jobs = self.write("jobs.csv", table("job,release,due,cost_1,time_1", [(n, 0, 9, 1, 1) for n in IDS]))
        edges = self.write("edges.csv", table("source,target", zip(IDS, IDS[1:])))
        for name, arguments, writes_csv in [
            ("tsp", [points], False),
            ("bisect", [edges], False),
            ("schedule", [jobs], True),
            ("lirp", [points, "--sites", sites], True),
            ("stations", [points, "--sites", sites], True),
        ]:
            with self.subTest(name):
                arguments += ["--generations", 3]
                report = self.report(name, *arguments, "--plot", "p.svg", "--output", "out")
                self.assertLessEqual(set(IDS), strings_in(report["solution"]))
                picture = ElementTree.fromstring(self.read("p.svg"))
                self.assertIn("<script>&amp;", "".join(picture.itertext()))
                self.assertFalse([e for e in picture.iter() if e.tag.endswith("script")])
                if writes_csv:
                    cells = {cell for row in csv.reader(io.StringIO(self.read("out"))) for cell in row}
                    self.assertLessEqual({"'" + n if n[0] in "=@-'" else n for n in IDS}, cells)
                again = self.report(name, *arguments, "--start", "out")
                self.assertLessEqual(again["objective"], report["objective"] + 1e-9)

    def test_a_huge_header_is_refused_before_anything_is_allocated(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20))

        tsplib = "DIMENSION: {}\nEDGE_WEIGHT_TYPE: "
        for name, text in [
            ("tsp", tsplib + "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"),
            ("tsp", tsplib + "EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0\n"),
            ("bisect", "{} 1\n2\n1\n"),
            ("bisect", "2 {}\n2\n1\n"),
            ("bisect", "p edge {} 1\ne 1 2\n"),
            ("bisect", "%%MatrixMarket matrix coordinate pattern general\n{0} {0} 1\n1 2\n"),
            ("bisect", "%%MatrixMarket matrix coordinate pattern general\n2 2 {}\n1 2\n"),
            ("bisect", "{} 3\n1 2\n2 3\n3 4\n"),
            ("lirp", "{} 1\n0 0\n"),
            ("lirp", "1 {}\n0 0\n"),
        ]:
            for count in [49_000_000, 4_000_000_000]:  # below the limit on items, and above
                with self.subTest(text, count=count):
                    arguments = command(name, self.write("huge", text.format(count)), "--threads", 1)
                    done = subprocess.run(
                        arguments, cwd=self.folder, capture_output=True, text=True, preexec_fn=cap
                    )
                    self.assertEqual(done.returncode, 2)
                    self.assertRegex(done.stderr, r"huge:\d+: ")


if __name__ == "__main__":
    unittest.main()
