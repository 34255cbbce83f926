import shutil

import pytest

from assessments.open_data import web
from tests.open_data import town
from tests.open_data.server import StandIn

__all__ = ["_stand_in", "open_data", "open_data_off"]


@pytest.fixture(scope="session")
def _stand_in(tmp_path_factory):
    """It outlives each test, because a browser may still be asking for tiles as the test ends."""
    with StandIn(tmp_path_factory.mktemp("elevation")) as stand_in:
        town.fill(stand_in)
        yield stand_in


@pytest.fixture
def open_data_off(_stand_in, tmp_path, settings, monkeypatch):
    """The stand-ins, holding the town in `town.py`, on an installation where nobody has switched open data on."""
    folder = shutil.copytree(_stand_in.folder, tmp_path / "elevation")
    fresh = {"folder": folder, "layers": town.layers(), "faults": {}, "requests": [], "page_rows": _stand_in.page_rows}
    for name, value in fresh.items():
        monkeypatch.setattr(_stand_in, name, value)
    monkeypatch.setattr(web, "PAUSE_SECONDS", 0)
    settings.OPEN_DATA_URLS = _stand_in.urls
    return _stand_in


@pytest.fixture
def open_data(open_data_off, settings):
    settings.OPEN_DATA = "on"
    return open_data_off
