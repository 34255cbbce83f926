import os
import subprocess
import sys

import pytest

from surfaces.methods.treatment.stray_output import without_stray_output

STRAY = b"HighsMipSolverData::transformNewIntegerFeasibleSolution tmpSolver.run();\n"


def test_only_the_solvers_line_is_lost_when_searches_overlap(capfd):
    first, second = without_stray_output(), without_stray_output()
    first.__enter__()
    os.write(1, b"before\n" + STRAY)
    second.__enter__()
    first.__exit__(None, None, None)
    os.write(1, STRAY + b"during\n")
    second.__exit__(None, None, None)
    os.write(1, b"after\n")
    assert capfd.readouterr().out == "before\nduring\nafter\n"


@pytest.mark.skipif(os.name != "posix", reason="Finds the C library by POSIX's rule")
def test_a_line_that_the_c_library_is_still_holding_is_lost_too():
    program = (
        f"import ctypes; from {without_stray_output.__module__} import without_stray_output\n"
        f"with without_stray_output(): ctypes.CDLL(None).printf({STRAY + b'kept'!r})"
    )
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    assert subprocess.check_output([sys.executable, "-c", program], env=buffered) == b"kept"
