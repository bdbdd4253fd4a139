"""What the tests of the programs share."""

import json
import os
import pathlib
import subprocess
import tempfile
import unittest


def command(name, *arguments):
    program = pathlib.Path(os.environ["EVOLUTE_PROGRAM_DIR"]) / f"evolute-{name}"
    return [str(program), *map(str, arguments)]


class ProgramTest(unittest.TestCase):
    """Each test runs the programs in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def call(self, name, *arguments, status=0):
        done = subprocess.run(
            command(name, *arguments), cwd=self.folder, capture_output=True, text=True, timeout=120
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def report(self, name, *arguments, status=0):
        return json.loads(self.call(name, *arguments, "--json", status=status).stdout)

    def refusal(self, name, *arguments):
        """The message of a call that must end with status 2 and print no result."""
        done = self.call(name, *arguments, status=2)
        self.assertEqual(done.stdout, "")
        return done.stderr
