"""compile_alone.py FOLDER JOBS HEADER... -- CLANG [FLAG...]: compiles each header by itself.

Most of that time would go to what many headers include, so a few common sets of includes are
precompiled in FOLDER. A header gets such a set only if it includes all of it anyway, directly or
not, so no missing include can hide behind it. The compiler must be clang, since g++ would
instantiate the templates of a precompiled set again for each header.
"""

import concurrent.futures
import functools
import itertools
import pathlib
import re
import subprocess
import sys

INCLUDE = re.compile(r"^#include <(.*?)>", re.MULTILINE)
CONDITIONAL = re.compile(r"^#if.*?^#endif", re.MULTILINE | re.DOTALL)
ROOT = pathlib.Path("include").resolve()
# The time to parse a header is taken to be that of its bytes. A system header counts as a typical
# one of ours, unless it is named here.
SYSTEM_BYTES = 6_000
HEAVY_BYTES = {"Eigen/Core": 300_000, "filesystem": 50_000, "chrono": 30_000, "functional": 30_000,
               "memory": 30_000, "algorithm": 30_000, "string": 30_000, "fstream": 30_000}
# Precompiling a set takes about this many times as long as parsing it.
PRECOMPILING_COST = 1.5


@functools.cache
def reached(name):
    """The names of all that a header includes whatever the platform, directly or not."""
    if not (ROOT / name).exists():
        return frozenset()
    direct = INCLUDE.findall(CONDITIONAL.sub("", (ROOT / name).read_text()))
    return frozenset(direct).union(*map(reached, direct))


@functools.cache
def cost(name):
    path = ROOT / name
    return path.stat().st_size if path.exists() else HEAVY_BYTES.get(name, SYSTEM_BYTES)


def choose_sets(headers):
    """Maps headers to the sets that they use. Adds the set that saves most, while one pays."""
    pairs = itertools.combinations({reached(header) for header in headers}, 2)
    candidates = [(names, sum(map(cost, names)), [h for h in headers if names <= reached(h)])
                  for names in {first & second for first, second in pairs}]
    chosen, saved = {}, dict.fromkeys(headers, 0)

    def gain(candidate):
        _, size, users = candidate
        return sum(size - saved[h] for h in users if size > saved[h]) - PRECOMPILING_COST * size

    while candidates := [candidate for candidate in candidates if gain(candidate) > 0]:
        names, size, users = max(candidates, key=gain)
        for header in users:
            if size > saved[header]:
                chosen[header], saved[header] = names, size
    return chosen


def main(folder, jobs, *arguments):
    mark = arguments.index("--")
    headers = [str(pathlib.Path(name).resolve().relative_to(ROOT)) for name in arguments[:mark]]
    compiler = list(arguments[mark + 1:])
    chosen = choose_sets(headers)
    files = {names: pathlib.Path(folder) / f"common_{number}.pch"
             for number, names in enumerate(set(chosen.values()))}

    def precompile(names):
        source = files[names].with_suffix(".hpp")
        source.write_text("".join(f"#include <{name}>\n" for name in sorted(names)))
        return subprocess.run([*compiler, "-fpch-instantiate-templates", "-x", "c++-header", source,
                               "-o", files[names]]).returncode

    def compile_alone(header):
        common = ["-include-pch", files[chosen[header]]] if header in chosen else []
        return subprocess.run([*compiler, *common, "-fsyntax-only", "-x", "c++", "-"],
                              input=f"#include <{header}>\n", text=True).returncode

    with concurrent.futures.ThreadPoolExecutor(int(jobs)) as pool:
        failed = (any(list(pool.map(precompile, files))) or
                  any(list(pool.map(compile_alone, headers))))
    for file in files.values():
        file.unlink(missing_ok=True)
    sys.exit(failed)


if __name__ == "__main__":
    main(*sys.argv[1:])
