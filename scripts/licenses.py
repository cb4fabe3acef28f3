"""Gathers the licences of all that some crates link: licenses.py CRATE[,CRATE] TARGET OUTPUT"""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]
# Besides a crate's own: those of C sources that it carries, and of fonts.
FILES = [
    "[Ll][Ii][Cc][Ee][Nn][CcSs][Ee]*",
    "COPYING*",
    "COPYRIGHT*",
    "NOTICE*",
    "*/LICENSE*",
    "fonts/*.txt",
]
INTRODUCTION = """\
forcemap is built with the crates below, and with Rust's standard library, which is under the MIT or
the Apache 2.0 licence. Their licences follow the list.
"""


def cargo(*words: str) -> str:
    return subprocess.check_output(["cargo", *words, "--locked"], cwd=ROOT, encoding="utf-8")


def notices(crates: list[str], target: str) -> str:
    chosen = [f"--package={crate}" for crate in crates]
    tree = cargo(
        "tree",
        *chosen,
        "--all-features",
        "--target",
        target,
        "--edges=normal,no-proc-macro",
        "--prefix=none",
    )
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = cargo(
        "metadata", "--format-version=1", "--all-features", "--filter-platform", target
    )
    rows, holders = [], defaultdict(list)
    for package in json.loads(metadata)["packages"]:
        name, version = package["name"], package["version"]
        if package["source"] is None or (name, f"v{version}") not in linked:
            continue
        authors = ", ".join(author.split(" <")[0] for author in package["authors"])
        rows.append(f"{name} {version}: {package['license']}" + (authors and f", by {authors}"))
        folder = Path(package["manifest_path"]).parent
        for file in sorted({file for pattern in FILES for file in folder.glob(pattern)}):
            if file.is_file():
                holders[file.read_text("utf-8", "replace").strip()].append(f"{name} {version}")
    texts = (f"{'=' * 80}\n{', '.join(names)}\n\n{text}\n" for text, names in holders.items())
    return "\n".join([INTRODUCTION, *rows, "", *texts])


if __name__ == "__main__":
    crates, target, output = sys.argv[1:]
    Path(output).write_text(notices(crates.split(","), target), "utf-8")
