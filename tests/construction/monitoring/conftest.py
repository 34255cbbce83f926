import pytest

from construction.plant.services import add_plant
from tests.construction.activities.works import make_activity, make_receiver


@pytest.fixture
def home(project):
    """100 m from a machine that makes 80 − 20 + 3 = 63 dB there on weekdays from 1 to 12 March 2027."""
    add_plant(make_activity(project, "Digging"), "Rig", lp10_db=80)
    return make_receiver(project, 100)
