import io

import pytest
from django.urls import reverse
from pypdf import PdfReader

from assessments.receivers.models import Receiver
from assessments.site.models import Alignment
from surfaces.road_screenings.models import RoadScreening
from tests.places import at, line
from tests.surfaces.scenarios.by_hand import expected_db

TRAFFIC = {"road_type": "altered", "aadt": 10_000, "speed_kmh": 80, "heavy_pct": 10, "surface": "Grade 3/5"}


@pytest.fixture
def screen(api, staff, project):
    return lambda **more: api(staff).post("/api/v1/road-screenings/", {"project": project.pk, **TRAFFIC, **more}).json()


def test_neighbours_are_measured_from_the_edge_of_the_road(screen, project):
    route = Alignment.objects.create(project=project, name="Highway", geometry=line((-500, 0), (500, 0)))
    for label, use, offset in [
        ("Shop", "commercial", 10),
        ("Near", "dwelling", 40),
        ("Edge", "marae", 203.5),
        ("Far", "dwelling", 204),
    ]:
        Receiver.objects.create(project=project, label=label, use=use, **at(0, offset))
    made = screen(alignment=route.pk)
    assert (made["ppfs"], made["distance_m"], made["nearest_ppf"], made["tier1"]["risk"]) == (2, 36.5, "Near", "low")
    # An endless road fills 180°, which is 0.11 dB more than the 2 km one.
    assert made["tier2"]["laeq_24h_db"] == pytest.approx(expected_db() + 0.11, abs=0.01)
    assert made["tier3_advised"]


@pytest.mark.parametrize(("road_type", "advised"), [("altered", False), ("new", True)])
def test_a_new_road_is_screened_against_its_stricter_criterion(screen, road_type, advised):
    # 71.0 dB at 40 m from the source is 59.2 dB at 600 m: under 64 − 3, but over 57 − 3.
    assert screen(road_type=road_type, ppfs=0, distance_m=596.5)["tier3_advised"] is advised


def test_a_project_with_no_receivers_is_asked_and_not_passed(screen):
    assert set(screen()) == {"ppfs", "distance_m"}
    assert screen(ppfs=0)["tier1"]["risk"] == "not applicable"


def test_the_page_and_pdf_give_both_tiers(web, staff, project):
    typed = TRAFFIC | {"aadt": 60_000, "ppfs": 12, "distance_m": 30, "gradient_pct": 0, "width_m": 7}
    page = web(staff).post(reverse("road-screenings:add", args=[project.pk]), typed, follow=True).text
    pdf = web(staff).get(reverse("road-screenings:pdf", args=[project.pk, RoadScreening.objects.get().pk])).content
    for text in (page, " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())):
        assert all(words in text for words in ("problem is high", "Tier 3 assessment is advised", "draft values"))


def test_a_measured_screening_says_when_a_nearer_home_is_added(screen, web, staff, project):
    route = Alignment.objects.create(project=project, name="Highway", geometry=line((-500, 0), (500, 0)))
    Receiver.objects.create(project=project, label="Far", **at(0, 140))
    measured, typed = (
        reverse("road-screenings:detail", args=[project.pk, screen(alignment=route.pk, **given)["id"]])
        for given in ({}, {"distance_m": 90})
    )
    assert not web(staff).get(measured).context["changed"]
    Receiver.objects.create(project=project, label="Near", **at(0, 40))
    assert [web(staff).get(page).context["changed"] for page in (measured, typed)] == [True, False]
