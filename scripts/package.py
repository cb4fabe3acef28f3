"""Builds into dist/ all that would be published for this machine: package.py [PART]...

The parts are wheel, archive, crate and npm, and by default all of them. It publishes nothing.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from functools import cache
from pathlib import Path

from licenses import ROOT, notices

DIST = ROOT / "dist"
# Cargo runs in the root, so a relative folder is relative to that.
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
VERSION = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]
TRIPLE = subprocess.check_output(["rustc", "--print", "host-tuple"], text=True).strip()
BUILT = TARGET / TRIPLE / "release"
THIRD_PARTY = "THIRD-PARTY-LICENSES.txt"

SYSTEM = platform.system()
# The wheel's tag follows the compiler, since Python may run under emulation.
MACHINE = TRIPLE.split("-")[0]
APPLE_MACHINE, WINDOWS_MACHINE = ("arm64", "arm64") if MACHINE == "aarch64" else (MACHINE, "amd64")
COMMAND = "forcemap.exe" if SYSTEM == "Windows" else "forcemap"
# What cargo calls the Python module, what Python does, and the wheel's tag for the oldest system.
LIBRARY, MODULE, PLATFORM = {
    "Linux": ("lib_native.so", "_native.abi3.so", f"manylinux_2_28_{MACHINE}"),
    "Darwin": ("lib_native.dylib", "_native.abi3.so", f"macosx_11_0_{APPLE_MACHINE}"),
    "Windows": ("_native.dll", "_native.pyd", f"win_{WINDOWS_MACHINE}"),
}[SYSTEM]
COMPLETIONS = {
    "bash": "forcemap.bash",
    "elvish": "forcemap.elv",
    "fish": "forcemap.fish",
    "powershell": "_forcemap.ps1",
    "zsh": "_forcemap",
}


def run(*words: str | Path, cwd: Path = ROOT, **variables: str) -> None:
    program = shutil.which(words[0]) or words[0]
    subprocess.run([program, *words[1:]], cwd=cwd, env=os.environ | variables, check=True)


@cache
def install_tools() -> None:
    """Puts them first on the path. Zig links against an older glibc than this machine has."""
    tools = TARGET / "packaging"
    venv.create(tools, with_pip=True)
    programs = tools / ("Scripts" if SYSTEM == "Windows" else "bin")
    os.environ["PATH"] = f"{programs}{os.pathsep}{os.environ['PATH']}"
    for_linux = ["cargo-zigbuild", "ziglang"] if SYSTEM == "Linux" else []
    run("python", "-m", "pip", "install", "--quiet", "maturin>=1.9.4,<2", "wheel", *for_linux)


@cache
def build() -> None:
    """The command and the Python module in one build, so that the library is compiled once."""
    install_tools()
    words = ["build", "--target", TRIPLE]
    variables = {"PYO3_BUILD_EXTENSION_MODULE": "1", "CARGO_PROFILE_RELEASE_STRIP": "symbols"}
    if SYSTEM == "Linux":
        words = ["zigbuild", "--target", f"{TRIPLE}.2.28"]
    elif SYSTEM == "Darwin":
        variables["MACOSX_DEPLOYMENT_TARGET"] = "11.0"
        variables["RUSTFLAGS"] = "-Clink-arg=-undefined -Clink-arg=dynamic_lookup"
    else:
        variables["RUSTFLAGS"] = "-Ctarget-feature=+crt-static"
    crates = ["--package=forcemap", "--package=forcemap-python"]
    run("cargo", *words, "--release", "--locked", *crates, cwd=ROOT, **variables)


def add_licenses(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for file in ROOT.glob("LICENSE-*"):
        shutil.copy(file, folder)
    (folder / THIRD_PARTY).write_text(notices(["forcemap", "forcemap-python"], TRIPLE), "utf-8")


def wheel(work: Path) -> None:
    """One wheel serves every Python from 3.10 on, and installs the command too."""
    build()
    run("maturin", "pep517", "write-dist-info", "--metadata-directory", work)
    (info,) = work.glob("*.dist-info")
    tag = f"Tag: cp310-abi3-{PLATFORM}"
    (info / "WHEEL").write_text(
        f"Wheel-Version: 1.0\nGenerator: forcemap\nRoot-Is-Purelib: false\n{tag}\n"
    )
    add_licenses(info / "licenses")
    for package in ["forcemap", "_forcemap_networkx"]:
        leftovers = shutil.ignore_patterns("__pycache__", "*.so", "*.pyd")
        shutil.copytree(ROOT / "python" / package, work / package, ignore=leftovers)
    shutil.copy(BUILT / LIBRARY, work / "forcemap" / MODULE)
    scripts = info.with_suffix(".data") / "scripts"
    scripts.mkdir(parents=True)
    shutil.copy(BUILT / COMMAND, scripts)
    run("wheel", "pack", work, "--dest-dir", DIST)


def archive(work: Path) -> None:
    build()
    folder = work / f"forcemap-{VERSION}-{TRIPLE}"
    add_licenses(folder)
    shutil.copy(BUILT / COMMAND, folder)
    shutil.copy(ROOT / "README.md", folder)
    (folder / "completions").mkdir()
    for shell, name in COMPLETIONS.items():
        script = subprocess.check_output([folder / COMMAND, "completions", shell])
        (folder / "completions" / name).write_bytes(script)
    kind = "zip" if SYSTEM == "Windows" else "gztar"
    shutil.make_archive(str(DIST / folder.name), kind, work, folder.name)


def crate(_: Path) -> None:
    # scripts/check-install builds it from the package.
    run("cargo", "package", "--locked", "--no-verify", "--allow-dirty", "--package=forcemap")
    shutil.copy(TARGET / "package" / f"forcemap-{VERSION}.crate", DIST)


def npm(_: Path) -> None:
    run("npm", "ci", "--silent", cwd=ROOT / "web")
    run("npm", "pack", "--silent", "--pack-destination", DIST, cwd=ROOT / "web")


PARTS = {part.__name__: part for part in [wheel, archive, crate, npm]}


def main(names: list[str]) -> None:
    if not PARTS.keys() >= set(names):
        sys.exit(__doc__)
    DIST.mkdir(exist_ok=True)
    for name in names or PARTS:
        with tempfile.TemporaryDirectory() as work:
            PARTS[name](Path(work))
    for file in sorted(DIST.iterdir()):
        print(f"{file.stat().st_size / 1e6:5.1f} MB  {file.name}")


if __name__ == "__main__":
    main(sys.argv[1:])
