"""Runs native file parsers in a process of their own, so that a hostile or broken file harms only that process."""

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from assessments.parsing import limits
from assessments.parsing.cells import Unreadable

_KEPT_VARIABLES = ("PATH", "SYSTEMROOT", "TEMP", "TMP", "LD_LIBRARY_PATH")
_SETTINGS = {
    "PYTHONUTF8": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "PROJ_NETWORK": "OFF",
    "GDAL_DRIVER_PATH": "disable",
    "GDAL_PAM_ENABLED": "NO",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
    "OGR_SQLITE_LOAD_EXTENSIONS": "",
}


def run_limited(
    module: str, files: Mapping[str, bytes], damaged: str, settings: Mapping[str, str] | None = None
) -> Any:
    """Call `module.work(name of the first file)` in a folder that holds only `files`, and return its result.

    The process has limits on memory and time, and none of the server's environment.
    """
    environment = {name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ}
    environment |= {**_SETTINGS, **(settings or {}), "PYTHONPATH": str(Path(__file__).parents[3])}
    # Windows may keep a killed process's files locked for a moment.
    with tempfile.TemporaryDirectory(prefix="roadnoise-", ignore_cleanup_errors=True) as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        command = [sys.executable, "-P", "-m", __name__, module, next(iter(files))]
        try:
            done = subprocess.run(
                command,
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=limits.WORKER_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise Unreadable("The file took too long to read. Cut it down to what this project needs.") from None
    if done.returncode:
        raise Unreadable(damaged)
    result = pickle.loads(done.stdout)
    if isinstance(result, Unreadable):
        raise result
    return result


def _limit_this_process() -> None:
    if sys.platform == "win32":
        return
    import resource

    for limit, most in (
        (resource.RLIMIT_AS, limits.WORKER_BYTES),
        (resource.RLIMIT_CPU, limits.WORKER_SECONDS),
        (resource.RLIMIT_FSIZE, limits.UNPACKED_BYTES),
        (resource.RLIMIT_CORE, 0),
    ):
        with contextlib.suppress(ValueError, OSError):  # Already lower, or not offered by this system.
            resource.setrlimit(limit, (most, most))


def _main(module: str, name: str) -> None:
    _limit_this_process()
    try:
        result = import_module(module).work(name)
    except Unreadable as refusal:
        result = refusal
    pickle.dump(result, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)


if __name__ == "__main__":
    _main(*sys.argv[1:])
