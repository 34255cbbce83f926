"""A pytest plugin: `--quick`, `--database-only`, slow files first, and no skipping in CI."""

import os
from pathlib import Path

import pytest

DATABASE_FIXTURES = {"db", "transactional_db"}
# Started last, one of these would leave the other cores idle.
SLOW = ("tests/access/", "tests/journeys/", "tests/stack/")
# These need no database, but typeset documents or start a process that loads GDAL for each file.
HEAVY = (
    "documents/test_rendering.py",
    "parsing/test_geodata.py",
    "parsing/test_mixed_files.py",
    "parsing/test_terrain.py",
)
TESTS = Path(__file__).parent


def pytest_addoption(parser):
    parser.addoption("--database-only", action="store_true", help="run only database tests that need no browser")
    parser.addoption("--quick", action="store_true", help="leave out database, browser, server and property tests")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: takes seconds without a database, so --quick leaves it out")


def pytest_report_header():
    return "tests/stack is left out: it signals groups of processes, which Windows cannot" if os.name == "nt" else []


def pytest_ignore_collect(collection_path, config):
    left_out = SLOW if config.getoption("quick") else ["tests/stack/"] if os.name == "nt" else []
    if any(collection_path == TESTS.parent / folder for folder in left_out):
        return True
    # Looking for doctests would import the scripts and settings that are kept beside the tests.
    is_helper = collection_path.suffix == ".py" and not collection_path.name.startswith("test_")
    return (is_helper and collection_path.is_relative_to(TESTS)) or None


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if hasattr(config, "workerinput"):
        items.sort(key=lambda item: not item.nodeid.startswith(SLOW))
    if config.getoption("database_only"):
        _keep(_is_database_test, items, config)
    if config.getoption("quick"):
        _keep(_is_quick, items, config)


def _keep(wanted, items, config):
    config.hook.pytest_deselected(items=[item for item in items if not wanted(item)])
    items[:] = filter(wanted, items)


def _is_quick(item):
    fixtures = set(getattr(item, "fixturenames", ()))
    if item.path.as_posix().endswith(HEAVY) or any(map(item.get_closest_marker, ("slow", "django_db", "hypothesis"))):
        return False
    return not fixtures & {*DATABASE_FIXTURES, "django_db_setup", "chromium", "live_server"}


def _is_database_test(item):
    fixtures = set(getattr(item, "fixturenames", ()))
    return (item.get_closest_marker("django_db") or fixtures & DATABASE_FIXTURES) and "live_server" not in fixtures


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))


def _refuse_skip(report):
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI. {report.longrepr[-1]}"
    return report
