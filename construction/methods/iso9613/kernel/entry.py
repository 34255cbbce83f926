"""The kernel's one compiled entry point. Importing this module imports Numba, which is slow."""

import hashlib
from collections.abc import Callable
from pathlib import Path

from numba import njit

from construction.methods.iso9613.kernel.layout import Job, Model, Scratch
from construction.methods.iso9613.kernel.paths import work_paths
from surfaces.methods.crtn.kernel import land, search

FOLDER = Path(__file__).parent
SOURCES = [*sorted(FOLDER.glob("*.py")), FOLDER.parent / "equations.py", Path(land.__file__), Path(search.__file__)]


def compile_kernel(sources_digest: str) -> Callable[[Model, Job, Scratch], int]:
    def kernel(model: Model, job: Job, scratch: Scratch) -> int:
        sources_digest  # noqa: B018 (Numba's cache sees what a function closes over, but not the other files)
        return work_paths(model, job, scratch)

    try:
        return njit(cache=True, nogil=True, error_model="numpy")(kernel)
    except RuntimeError:  # There is nowhere to write the cache.
        return njit(nogil=True, error_model="numpy")(kernel)


run_kernel = compile_kernel(hashlib.sha256(b"".join(file.read_bytes() for file in SOURCES)).hexdigest())
