"""The choices that make.py takes while installing. `.ci/run` installs with it for real."""

import ast
import sys

import pytest

import make


@pytest.fixture
def attempts(monkeypatch, tmp_path):
    """`attempts(works)` installs where only the commands that `works` accepts succeed, and lists those that did."""
    monkeypatch.setattr(make, "VENV", tmp_path)

    def install(works, with_tools=False):
        done = []

        def succeeds(*command, quietly=False):
            if worked := works(line := " ".join(map(str, command))):
                done.append(line)
            return worked

        monkeypatch.setattr(make, "succeeds", succeeds)
        make.install(with_tools)
        return "\n".join(done)

    return install


def test_running_installs_no_tools_and_nothing_twice(attempts):
    assert "--requirement requirements.txt" in attempts(lambda line: True)
    assert attempts(lambda line: True) == ""
    assert "--requirement requirements-dev.txt" in attempts(lambda line: True, with_tools=True)


def test_a_pin_with_no_wheel_gives_way_to_the_nearest_that_has_one(attempts, tmp_path):
    done = attempts(lambda line: "--requirement requirements.txt" not in line)
    assert f"--requirement {tmp_path / 'requirements-here.txt'}" in done


def test_without_uv_pip_chooses_the_versions(attempts):
    done = attempts(lambda line: "--requirement" not in line and not line.startswith(str(make.UV)), with_tools=True)
    assert "--only-binary :all: --no-binary odfpy --editable .[dev]" in done


def test_when_nothing_installs_it_says_which_python_and_tries_again_next_time(attempts):
    with pytest.raises(SystemExit, match=r"try another Python.*3\.11 or later"):
        attempts(lambda line: "--only-binary" not in line)
    assert "--requirement requirements.txt" in attempts(lambda line: True)


def test_an_old_python_is_told_before_anything_is_made(attempts, monkeypatch):
    ast.parse((make.ROOT / "make.py").read_bytes(), feature_version=(3, 8))
    monkeypatch.setattr(make, "OLDEST_PYTHON", (sys.version_info.major + 1, 0))
    with pytest.raises(SystemExit, match=r"This is Python 3\..*Roadnoise needs"):
        attempts(lambda line: False)
