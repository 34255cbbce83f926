import io

import pytest
from django.urls import reverse
from pypdf import PdfReader

from assessments.receivers.models import Receiver
from assessments.site.models import Alignment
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
    # 71.0 dB at 40 m on chipseal is 57.0 dB at 100 m with half the traffic on SMA: under 64 − 3, but over 57 − 3.
    made = screen(road_type=road_type, ppfs=1, distance_m=96.5, aadt=5_000, surface="SMA-10")
    assert made["tier3_advised"] is advised


@pytest.mark.parametrize(
    ("setting", "given", "ground"),
    [
        ("rural", {"distance_m": 300, "road_type": "new"}, "distant"),
        ("urban", {"distance_m": 150}, "distant"),
        ("rural", {"distance_m": 150}, "loud"),
        ("urban", {"aadt": 1_500}, "light-traffic"),
        ("urban", {"aadt": 2_000}, "loud"),
        # At 71 dB a rise of 1 dB makes an altered road. 10 lg of the ratio of flows is 0.04, 0.7 and 3.0 dB.
        ("urban", {"before_aadt": 9_900}, "small-change"),
        ("urban", {"before_aadt": 8_500}, "marginal-change"),
        ("urban", {"before_aadt": 5_000}, "large-change"),
        ("urban", {"before_surface": "SMA-10"}, "large-change"),
    ],
)
def test_tier_2_screens_out_only_what_clearly_needs_no_mitigation(screen, project, setting, given, ground):
    project.setting = setting
    project.save()
    made = screen(**{"ppfs": 5, "distance_m": 36.5} | given)
    assert made["tier2"]["ground"] == ground
    assert made["tier3_advised"] is (ground in ("loud", "marginal-change", "large-change"))


def test_tier_1_rates_the_opening_year_and_tier_2_the_design_year(screen):
    made = screen(opening_aadt=9_000, aadt=20_000, ppfs=5, distance_m=36.5)
    assert made["tier1"]["traffic_risk"] == "low"
    assert made["tier2"]["laeq_24h_db"] == pytest.approx(expected_db(aadt=20_000) + 0.11, abs=0.01)


def test_tier_2_shows_what_the_2014_corrections_would_give(screen):
    # With no trucks, table 2.1 of the 2014 guide gives −2 + 6 for this seal, where the draft gives 7.
    tier2 = screen(heavy_pct=0, ppfs=5, distance_m=36.5)["tier2"]
    assert tier2["laeq_24h_db"] - tier2["laeq_24h_2014_db"] == pytest.approx(3)


def test_a_bad_road_before_is_refused_by_field(screen):
    assert list(screen(ppfs=5, distance_m=30, before_surface="velvet")) == ["before_surface"]
    assert list(screen(ppfs=5, distance_m=30, road_type="new", before_aadt=900)) == ["road_type"]


def test_a_project_with_no_receivers_is_asked_and_not_passed(screen):
    assert set(screen()) == {"ppfs", "distance_m"}
    assert screen(ppfs=0)["tier1"]["risk"] == "not applicable"


def test_the_page_and_pdf_give_both_tiers(screen, web, staff, project):
    made = [project.pk, screen(aadt=60_000, ppfs=12, distance_m=30)["id"]]
    page = web(staff).get(reverse("road-screenings:detail", args=made)).text
    pdf = web(staff).get(reverse("road-screenings:pdf", args=made)).content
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
    assert [bool(web(staff).get(page).context["changed"]) for page in (measured, typed)] == [True, False]
