import os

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
