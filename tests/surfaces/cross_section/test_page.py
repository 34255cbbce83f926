import pytest
from django.urls import reverse

from surfaces.calculators.crtn import CALCULATOR
from surfaces.cross_section.drawing import taut_path
from surfaces.cross_section.forms import CrossSectionForm
from surfaces.methods.crtn.section import Wall

pytestmark = pytest.mark.django_db

GIVEN = {"flow_18h": 16000, "speed_kmh": 90, "heavy_pct": 8, "distance_m": 30}


@pytest.fixture
def get(web, contractor):
    return lambda query: web(contractor).get(reverse("cross-section"), query)


def test_every_input_has_a_place_on_the_page(get):
    placed = [name for names in (CrossSectionForm.sections | CrossSectionForm.folded).values() for name in names]
    assert sorted(placed) == sorted(get({}).context["form"].fields)


def test_a_barrier_is_measured_from_the_kerb(get):
    page = get(GIVEN | {"barrier1_from_kerb_m": 0, "barrier1_height_m": 3})
    assert page.context["result"] == CALCULATOR.run(GIVEN | {"barriers": [{"from_source_m": 3.5, "height_m": 3}]})
    assert "A barrier hides the road." in page.text


def test_half_a_barrier_is_refused_and_its_group_is_opened(get):
    page = get(GIVEN | {"barrier2_height_m": 3})
    assert page.context["result"] is None
    assert list(page.context["form"].errors) == ["barrier2_from_kerb_m"]
    assert [title for title, _, is_open in page.context["form"].folded_fields() if is_open] == ["More barriers"]


def test_the_options_say_what_a_surface_or_a_wall_buys(get):
    surface, *walls = get(GIVEN).context["options"]
    assert surface.difference_db == -3
    assert 0 > walls[0].difference_db > walls[1].difference_db > walls[2].difference_db


def test_an_hourly_flow_on_a_divided_road(get):
    page = get(GIVEN | {"flow_18h": "", "flow_1h": 900, "median_m": 8})
    assert "dB L10(1h)." in page.text
    assert "Far carriageway: Distance" in page.text


def test_the_drawn_path_touches_only_the_walls_that_hold_it_up():
    assert taut_path((0, 0.5), [Wall(5, 1), Wall(10, 4), Wall(20, 2)], (30, 1.5)) == [(0, 0.5), (10, 4), (30, 1.5)]
