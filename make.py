"""Installs, runs and checks a checkout, alike on Windows, macOS and Linux.

python make.py run      serve the demo; other options go to `roadnoise serve`, such as --port 8431
python make.py test     run every test; other options go to pytest
python make.py quick    leave out database, browser, server and property tests, and a few slow files
python make.py lint     check style, types, imports and migrations
python make.py setup    only install
python make.py pins     pin the dependencies again, after a change to those in pyproject.toml
"""

# This needs only the standard library, and must load on a Python that is too old, so as to say so.
from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / os.environ.get("VENV", ".venv")
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON, UV = BIN / "python", BIN / "uv"
PIP = (PYTHON, "-m", "pip", "install", "--quiet")
UV_INSTALL = (UV, "pip", "install", "--quiet", "--python", VENV)
UV_COMPILE = (UV, "pip", "compile", "--quiet", "--no-header", "--no-annotate", "pyproject.toml")
# Building from source needs compilers that few people have. odfpy has no wheel, but is plain Python.
WHEELS_ONLY = ("--only-binary", ":all:", "--no-binary", "odfpy")
PYTEST = (PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", "--no-loadscope-reorder")

OLDEST_PYTHON = (3, 11)
WHICH_PYTHON = (
    "Roadnoise needs 64-bit Python 3.11 or later, and 3.13 is the safest choice. "
    "On Windows for Arm use the x64 Python. An Apple-silicon Mac needs macOS 14 or later."
)


def succeeds(*command: str | Path, quietly: bool = False) -> bool:
    try:
        return subprocess.run(command, capture_output=quietly).returncode == 0
    except FileNotFoundError:
        return False


def must(*command: str | Path) -> None:
    if not succeeds(*command):
        sys.exit(f"This failed: {' '.join(map(str, command))}")


def become(*command: str | Path) -> None:
    """Hands over to a command, so that signals reach it and its exit code is ours."""
    sys.stdout.flush()
    if os.name != "nt":
        os.execv(command[0], [str(word) for word in command])
    # Windows sends Ctrl+C to the command too, which needs time to stop.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run(command).returncode)


def is_current(stamp: str) -> bool:
    changed = max(path.stat().st_mtime for path in (ROOT / "pyproject.toml", *ROOT.glob("requirements*.txt")))
    return (VENV / stamp).exists() and (VENV / stamp).stat().st_mtime >= changed


def install(with_tools: bool) -> None:
    if is_current(".installed") or (not with_tools and is_current(".installed-to-run")):
        return
    if not succeeds(PYTHON, "-m", "pip", "--version", quietly=True):
        if sys.version_info < OLDEST_PYTHON or sys.maxsize < 2**32:
            sys.exit(f"This is Python {sys.version.split()[0]}. {WHICH_PYTHON}")
        must(sys.executable, "-m", "venv", VENV)
    print("Installing packages, which takes a minute or two the first time.", flush=True)
    install_packages(with_tools)
    must(*PIP, "--no-deps", "--editable", ".")
    # On every core, which pip cannot do. A file that will not compile only loads more slowly.
    sources = ("roadnoise", "assessments", "surfaces", "construction")
    libraries = VENV / ("Lib" if os.name == "nt" else "lib")
    succeeds(PYTHON, "-m", "compileall", "-qq", "-j", "0", "-x", r"[/\\]tests?[/\\]", libraries, *sources)
    must(PYTHON, "-m", "roadnoise.precompile")
    (VENV / (".installed" if with_tools else ".installed-to-run")).touch()


def install_packages(with_tools: bool) -> None:
    """uv is the quicker, and pip is tried after it because only pip reads a mirror from pip.conf."""
    pins = "requirements-dev.txt" if with_tools else "requirements.txt"
    exactly = (*WHEELS_ONLY, "--no-deps", "--requirement")
    succeeds(*PIP, *exactly[:-1], "--constraint", "requirements-dev.txt", "uv")
    if succeeds(*UV_INSTALL, *exactly, pins, quietly=True):
        return
    # uv keeps each version that is already in its output file, unless it cannot be used.
    nearest = shutil.copyfile(ROOT / pins, VENV / "requirements-here.txt")
    extras = ("--extra", "dev") if with_tools else ()
    resolve = (*UV_COMPILE, *WHEELS_ONLY, *extras, "--python", VENV, "--output-file", nearest)
    if succeeds(*resolve, quietly=True) and succeeds(*UV_INSTALL, *exactly, nearest, quietly=True):
        print(f"Not every tested version has a wheel for this Python and system. {nearest} lists those used.")
        return
    if succeeds(*PIP, "--no-compile", *exactly, pins):
        return
    print("The tested versions could not all be installed here. Trying the newest that can.", flush=True)
    if not succeeds(*PIP, *WHEELS_ONLY, "--editable", ".[dev]" if with_tools else "."):
        advice = f"If the network is working, delete {VENV} and try another Python."
        sys.exit(f"The packages could not be installed. {advice} {WHICH_PYTHON}")


def lint() -> None:
    must(BIN / "ruff", "check", ".")
    must(BIN / "ruff", "format", "--check", ".")
    must(BIN / "djangofmt", "--check", "templates")
    must(BIN / "lint-imports")
    must(BIN / "mypy")
    must(BIN / "roadnoise", "manage", "makemigrations", "--check", "--dry-run")


def pin() -> None:
    everywhere = (*UV_COMPILE, "--universal", "--python-version", "3.11")
    must(*everywhere, "--output-file", "requirements.txt")
    must(*everywhere, "--extra", "dev", "--constraints", "requirements.txt", "--output-file", "requirements-dev.txt")


def main(task: str = "", *options: str) -> None:
    tasks = {
        "run": lambda: become(PYTHON, "-m", "roadnoise", "serve", "--demo", *options),
        "test": lambda: become(*PYTEST, *options),
        "quick": lambda: become(*PYTEST, "--quick", *options),
        "lint": lint,
        "setup": lambda: None,
        "pins": pin,
    }
    if task not in tasks:
        sys.exit(__doc__)
    os.chdir(ROOT)
    os.environ.setdefault("ROADNOISE_DATA_DIR", str(ROOT / "data"))
    # Windows would otherwise read and write text in a code page that has no macrons.
    os.environ.setdefault("PYTHONUTF8", "1")
    if task != "pins" or not shutil.which("uv", path=BIN):
        install(with_tools=task != "run")
    tasks[task]()


if __name__ == "__main__":
    main(*sys.argv[1:])
