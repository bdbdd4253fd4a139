"""check_docs.py FOLDER: checks the manual's links and excerpts, and writes its programs to FOLDER.

A C++ block must be an excerpt of a source file, which the tests compile, or a whole program.
"""

import pathlib
import re
import sys

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)")


def squeezed(text):
    return "".join(text.split())


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def faults(page, sources, folder):
    text = page.read_text()
    for name, anchor in LINK.findall(BLOCK.sub("", text)):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{page}: the link to {name}#{anchor} leads nowhere"
    for number, (language, code) in enumerate(BLOCK.findall(text)):
        if language != "cpp" or squeezed(code) in sources:
            continue
        if "int main(" in code:
            (folder / f"{page.stem}_{number}.cpp").write_text(code)
        else:
            yield f"{page}: neither a program nor an excerpt: {code.splitlines()[0]}"


def main(folder):
    files = [path for top in ("examples", "include") for path in pathlib.Path(top).rglob("*.?pp")]
    sources = " ".join(squeezed(path.read_text()) for path in files)
    pages = [pathlib.Path("README.md"), *sorted(pathlib.Path("docs").rglob("*.md"))]
    found = [fault for page in pages for fault in faults(page, sources, pathlib.Path(folder))]
    sys.exit("\n".join(found) or None)


main(*sys.argv[1:])
