"""Writes the bundled graph: python3 scripts/dependency_graph.py > data/dependencies.csv"""

import tomllib
from pathlib import Path


def main() -> None:
    lock = tomllib.loads((Path(__file__).parents[1] / "Cargo.lock").read_text())
    edges = {
        (package["name"], dependency.split()[0])
        for package in lock["package"]
        for dependency in package.get("dependencies", [])
    }
    print("source,target")
    for source, target in sorted(edges):
        if source != target:
            print(f"{source},{target}")


if __name__ == "__main__":
    main()
