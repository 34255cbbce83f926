"""The kernel's one compiled entry point. Importing this module imports Numba, which is slow."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from numba import njit

from surfaces.methods.crtn.kernel.layout import Model, Results, Scratch, Table
from surfaces.methods.crtn.kernel.sweep import sweep_receivers

FOLDER = Path(__file__).parent
SOURCES = [*sorted(FOLDER.glob("*.py")), FOLDER.parent / "equations.py", FOLDER.parent / "flags.py"]


def compile_kernel(sources_digest: str) -> Callable[[Model, Table, Scratch, Results], int]:
    def kernel(model: Model, receivers: Table, scratch: Scratch, results: Results) -> int:
        # Numba's cache watches only this file, and what a function closes over. An edit to any source must recompile.
        sources_digest  # noqa: B018
        return sweep_receivers(model, receivers, scratch, results)

    try:
        return njit(cache=True, nogil=True, error_model="numpy")(kernel)
    except RuntimeError:  # Neither the package's folder nor a home folder can be written to.
        return njit(nogil=True, error_model="numpy")(kernel)


run_kernel = compile_kernel(hashlib.sha256(b"".join(file.read_bytes() for file in SOURCES)).hexdigest())
