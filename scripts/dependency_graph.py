"""Writes the bundled graph and its node table into data/, from Cargo.lock."""

import csv
import tomllib
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]

# The system that a crate serves, by how its name begins.
SYSTEMS = {
    "Windows": ("windows", "winapi", "clipboard-win"),
    "Apple": ("objc", "block2", "dispatch", "core-foundation", "core-graphics"),
    "Linux": ("wayland", "smithay", "calloop", "x11", "xkb", "linux", "wl-"),
    "Android": ("android", "ndk", "jni"),
    "Web": ("wasm", "web-", "js-"),
}


def write(name: str, rows: list[tuple[object, ...]]) -> None:
    with (ROOT / "data" / name).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def write_crates(edges: list[tuple[str, str]]) -> None:
    def system(crate: str) -> str:
        return next((name for name, starts in SYSTEMS.items() if crate.startswith(starts)), "any")

    users = Counter(target for _, target in edges)
    crates = sorted({crate for edge in edges for crate in edge})
    rows = [(crate, system(crate), users[crate]) for crate in crates]
    write("crates.csv", [("id", "system", "users"), *rows])


def main() -> None:
    lock = tomllib.loads((ROOT / "Cargo.lock").read_text())
    listed = {
        (package["name"], dependency.split()[0])
        for package in lock["package"]
        for dependency in package.get("dependencies", [])
    }
    edges = sorted((source, target) for source, target in listed if source != target)
    write("dependencies.csv", [("source", "target"), *edges])
    write_crates(edges)


if __name__ == "__main__":
    main()
