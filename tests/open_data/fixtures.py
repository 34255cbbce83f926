import shutil

import pytest

from assessments.open_data import web
from tests.open_data import town
from tests.open_data.server import StandIn

__all__ = ["_surveyed_town", "open_data", "open_data_off"]


@pytest.fixture(scope="session")
def _surveyed_town(tmp_path_factory):
    with StandIn(tmp_path_factory.mktemp("elevation")) as stand_in:
        town.fill(stand_in)
    return stand_in.folder


@pytest.fixture
def open_data_off(_surveyed_town, tmp_path, settings, monkeypatch):
    """The stand-ins, holding the town in `town.py`, on an installation where nobody has switched open data on."""
    monkeypatch.setattr(web, "PAUSE_SECONDS", 0)
    with StandIn(shutil.copytree(_surveyed_town, tmp_path / "elevation")) as stand_in:
        stand_in.layers = town.layers()
        settings.OPEN_DATA_URLS = stand_in.urls
        yield stand_in


@pytest.fixture
def open_data(open_data_off, settings):
    settings.OPEN_DATA = "on"
    return open_data_off
