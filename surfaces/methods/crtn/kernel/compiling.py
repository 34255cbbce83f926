"""The kernel's entry point, compiled once and then loaded from disk."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

from numba import njit

from surfaces.methods.crtn.kernel.jit import OPTIONS
from surfaces.methods.crtn.kernel.layout import Model, Results, Scratch, Table
from surfaces.methods.crtn.kernel.sweep import sweep_receivers

Kernel = Callable[[Model, Table, Scratch, Results], int]


def source_digest() -> str:
    folder = Path(__file__).parent
    files = [*sorted(folder.glob("*.py")), folder.parent / "equations.py", folder.parent / "flags.py"]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()


@cache
def kernel() -> Kernel:
    # Numba watches only this file for changes, but it does key its cache on what a function closes over.
    digest = source_digest()

    def run(model: Model, receivers: Table, scratch: Scratch, results: Results) -> int:
        _ = digest
        return sweep_receivers(model, receivers, scratch, results)

    try:
        return njit(cache=True, nogil=True, **OPTIONS)(run)
    except RuntimeError:  # Neither the package's folder nor the user's cache can be written.
        return njit(nogil=True, **OPTIONS)(run)
