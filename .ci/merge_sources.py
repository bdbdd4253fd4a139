"""merge_sources.py FOLDER FILE...: merges C++ files into a few, and prints the paths of those.

clang-tidy spends its time in Eigen, Catch2 and the templates that files have in common, so a few
large translation units cost a fraction of many small ones. There is one for each top folder. Each
source file gets a namespace of its own, after all of its includes. Files that cannot live in a
namespace come last, and one that defines a macro or is a fuzzer stays alone.

The library's headers come first, and only they are held to -Wconversion. That covers their
templates too, wherever those are instantiated.
"""

import collections
import dataclasses
import pathlib
import re
import sys

STAYS_ALONE = re.compile(r"^#define|LLVMFuzzerTestOneInput", re.MULTILINE)
NEEDS_GLOBAL_SCOPE = re.compile(r"^(namespace [\w:]+ \{|template <>)", re.MULTILINE)
DEFINES_MAIN = re.compile(r"\bmain\(|BENCHMARK_MAIN")
INCLUDE = re.compile(r'^#include ([<"])(.*?)[>"]', re.MULTILINE)
INCLUDE_OR_CONDITION = re.compile(r"^#(?:include|if|elif|else|endif).*", re.MULTILINE)
INCLUDE_FOLDERS = [pathlib.Path(name).resolve() for name in ("tests", "bench", "examples/programs")]


@dataclasses.dataclass
class Unit:
    """The lines of a translation unit, in the order of these fields."""

    library: list = dataclasses.field(default_factory=list)
    includes: list = dataclasses.field(default_factory=list)
    wrapped: list = dataclasses.field(default_factory=list)
    unwrapped: list = dataclasses.field(default_factory=list)
    has_main: bool = False

    def text(self):
        return "\n".join(["#pragma clang diagnostic push",
                          '#pragma clang diagnostic error "-Wconversion"',
                          *dict.fromkeys(self.library), "#pragma clang diagnostic pop",
                          *self.includes, *self.wrapped, *self.unwrapped, ""])


def includes(path, text):
    """Yields a file's includes, with the conditions around them."""
    for line in INCLUDE_OR_CONDITION.findall(text):
        found = INCLUDE.match(line)
        beside = path.parent / found[2] if found and found[1] == '"' else None
        yield f'#include "{beside}"' if beside and beside.exists() else line


def library_includes(path):
    """Yields the includes of library headers in a file and in the files that it includes."""
    # What follows a #define may depend on it, and so cannot be moved to the front.
    for quote, name in INCLUDE.findall(path.read_text().partition("\n#define")[0]):
        if name.startswith("evolute/"):
            yield f"#include <{name}>"
        elif quote == '"':
            for folder in (path.parent, *INCLUDE_FOLDERS):
                if (folder / name).exists():
                    yield from library_includes(folder / name)


def main(folder, *files):
    units = collections.defaultdict(Unit)
    has_sources = any(name.endswith(".cpp") for name in files)
    for number, name in enumerate(files):
        path = pathlib.Path(name).resolve()
        relative = path.relative_to(pathlib.Path.cwd())
        top, text, own_include = relative.parts[0], path.read_text(), f'#include "{path}"'
        if top == "include":
            units["tests"].library.append(own_include)
            continue
        if path.suffix == ".hpp" and has_sources:
            continue
        is_global = bool(NEEDS_GLOBAL_SCOPE.search(text))
        has_global_main = is_global and bool(DEFINES_MAIN.search(text))
        alone = (path.suffix == ".hpp" or STAYS_ALONE.search(text) or
                 (has_global_main and units[top].has_main))
        unit = units[str(relative) if alone else top]
        unit.library += library_includes(path)
        if alone or is_global:
            unit.unwrapped.append(own_include)
            unit.has_main |= has_global_main
        else:
            unit.includes += includes(path, text)
            # Outside the global namespace, main has no implicit return.
            lenient = ['#pragma clang diagnostic ignored "-Wreturn-type"'] * ("main(" in text)
            unit.wrapped += ["#pragma clang diagnostic push", *lenient,
                             f"namespace file_{number} {{", own_include, "}",
                             "#pragma clang diagnostic pop"]

    for name in sorted(units, key=lambda key: -len(units[key].wrapped)):
        merged = pathlib.Path(folder) / (name.replace("/", "-") + ".cpp")
        merged.write_text(units[name].text())
        print(merged)


main(*sys.argv[1:])
