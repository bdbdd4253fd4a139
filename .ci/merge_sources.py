"""merge_sources.py FOLDER FILE...: merges C++ files into a few, and prints the paths of those.

clang-tidy spends its time in Eigen, Catch2 and the templates that files have in common, so a few
large translation units cost a fraction of many small ones. Each source file gets a namespace of
its own, after all of its includes. Files that cannot live in a namespace are merged by folder.
"""

import collections
import pathlib
import re
import sys

NEEDS_GLOBAL_SCOPE = re.compile(r"^(namespace [\w:]+ \{|template <>|#if|#define)", re.MULTILINE)
DEFINES_ENTRY = re.compile(r"\bmain\(|BENCHMARK_MAIN|LLVMFuzzerTestOneInput")
INCLUDE = re.compile(r'^#include ([<"])(.*?)[>"]', re.MULTILINE)


def includes(path, text):
    for quote, name in INCLUDE.findall(text):
        beside = path.parent / name
        yield f'#include "{beside}"' if quote == '"' and beside.exists() else f"#include <{name}>"


def main(folder, *files):
    heads = collections.defaultdict(list)
    bodies = collections.defaultdict(list)
    for number, name in enumerate(files):
        path = pathlib.Path(name).resolve()
        relative = path.relative_to(pathlib.Path.cwd())
        text = path.read_text()
        own_include = f'#include "{path}"'
        if path.suffix == ".hpp":
            if relative.parts[0] == "include":
                heads["headers"].append(own_include)
            elif not any(other.endswith(".cpp") for other in files):
                heads[relative].append(own_include)
        elif DEFINES_ENTRY.search(text) and (NEEDS_GLOBAL_SCOPE.search(text) or "Fuzzer" in text):
            heads[relative].append(own_include)
        elif NEEDS_GLOBAL_SCOPE.search(text):
            heads[relative.parent].append(own_include)
        else:
            group = relative.parts[0]
            heads[group] += includes(path, text)
            # Outside the global namespace, main has no implicit return.
            lenient = '#pragma clang diagnostic ignored "-Wreturn-type"' * ("main(" in text)
            bodies[group] += [lenient, f"namespace file_{number} {{", own_include, "}"]

    for group in sorted(heads, key=lambda key: -len(bodies[key])):
        merged = pathlib.Path(folder) / (str(group).replace("/", "-") + ".cpp")
        merged.write_text("\n".join([*dict.fromkeys(heads[group]), *bodies[group], ""]))
        print(merged)


main(*sys.argv[1:])
