"""One screening, from "Where is the work?" to its verdict, its PDF and the project's next step."""

import io
from urllib.parse import urlencode

import pytest
from django.urls import reverse
from pypdf import PdfReader

from assessments.methods.tier2 import QUESTIONS
from assessments.receivers.models import Receiver
from assessments.screenings.models import Tier1Screening, Tier2Screening
from assessments.site.models import Alignment, Highway, WorkArea
from surfaces.road_screenings.models import RoadScreening
from tests.places import EAST, NORTH, at, box, line

QUIET = dict.fromkeys(QUESTIONS, "false") | {"near_ppf": "true", "road_type": "same", "rating": -1, "risk": "low"}
ALTERED = {"road_type": "altered", "aadt": 10_000, "heavy_pct": 10, "speed_kmh": 50, "closer_m": 0}


@pytest.fixture
def client(web, staff):
    return web(staff)


@pytest.fixture
def route(project):
    Receiver.objects.create(project=project, label="14 Kōwhai Street", **at(50, 23.5))
    return Alignment.objects.create(project=project, name="Junction", geometry=line((0, 0), (120, 0)), preferred=True)


def questions(project, **query):
    return f"{reverse('screening:questions', args=[project.pk])}?{urlencode(query)}"


def pdf_of(client, record):
    response = client.get(reverse(f"{record.route}:pdf", args=[record.project_id, record.pk]))
    pages = PdfReader(io.BytesIO(response.content)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split()), sum(len(page.images) for page in pages)


def to_do(client, project):
    tasks = client.get(project.get_absolute_url()).context["tasks"]
    return {task.door for task in tasks if task.status != "done"} - {"project"}


def test_a_drawn_line_is_measured_and_all_three_parts_are_recorded_at_once(client, project, staff):
    Receiver.objects.create(project=project, label="14 Kōwhai Street", **at(50, 40))
    drawn = {"geometry": f"{EAST}, {NORTH}\n{EAST + 120}, {NORTH}", "name": "#Junction <b>"}
    address = client.post(reverse("screening:start", args=[project.pk]), drawn).url
    assert "The nearest is 14 Kōwhai Street, 40 m away" in client.get(address).text
    answers = QUIET | ALTERED | {"night_work": "true", "sets_project_risk": "on"}
    assert "required for construction" in client.post(address, answers, headers={"HX-Request": "true"}).text
    assert not Tier2Screening.objects.exists(), "The verdict is shown before anything is recorded"

    verdict = "is required for construction noise and vibration, but not for road-traffic noise"
    assert verdict in client.post(address, answers, follow=True).text
    whole, rated, road = (model.objects.get() for model in (Tier2Screening, Tier1Screening, RoadScreening))
    assert (rated.length_m, rated.nearest_ppf_m, whole.measured.nearest_ppf_m, road.distance_m) == (120, 40, 40, 36.5)
    project.refresh_from_db()
    assert (rated.assessor, project.risk) == (staff, "low")
    option = {"description": "Hoarding", "cost": 28000}
    client.post(reverse("tier2:add-option", args=[project.pk, whole.pk]), option)
    for record in (whole, rated, road):
        text, pictures = pdf_of(client, record)
        assert all(said in text for said in (verdict, "#Junction <b>", "night work within 50 m", "$28,000"))
        assert pictures == 1
        assert client.get(record.get_absolute_url(), follow=True).context["record"] == whole


def test_the_page_and_pdf_say_when_the_map_has_changed(client, project, route):
    page = client.post(questions(project, alignment=route.pk), QUIET).url
    assert not client.get(page).context["changed"]
    Receiver.objects.create(project=project, label="New house", **at(50, 150))
    assert client.get(page).context["changed"]
    assert "have changed" in pdf_of(client, Tier2Screening.objects.get())[0]


def test_an_empty_map_is_not_taken_for_an_empty_place(client, project):
    Receiver.objects.create(project=project, label="By another job", **at(9000, 0))
    area = WorkArea.objects.create(project=project, name="Culvert", geometry=box(0, 0, 30, 8))
    assert "Who is near the work?" in client.post(questions(project, work_area=area.pk), QUIET).text
    assert not Tier2Screening.objects.exists()
    form = client.get(questions(project, work_area=area.pk, ppfs=0)).context["form"]
    assert form.settled == dict.fromkeys(["weekend_work", "night_work", "near_ppf", "over_six_months"], False)
    assert form.place.facts.length_m == 30


@pytest.mark.parametrize(
    ("figures", "field"),
    [
        ({"ppfs": 3}, "nearest_ppf_m"),
        ({"ppfs": 3, "nearest_ppf_m": 201}, "nearest_ppf_m"),
        ({"ppfs": 0, "nearest_ppf_m": 15}, "ppfs"),
        ({"ppfs": 3, "nearest_ppf_m": "nan"}, "nearest_ppf_m"),
    ],
)
def test_typed_figures_must_agree_with_each_other(client, project, figures, field):
    assert list(client.get(questions(project, option="East", length_m=300, **figures)).context["form"].errors) == [
        field
    ]


def test_typed_figures_are_carried_forward_and_a_contradiction_is_challenged(client, project):
    typed = {"option": "East", "length_m": 300, "ppfs": 3}
    near = questions(project, **typed, nearest_ppf_m=15)
    assert "15 m away" in client.post(near, QUIET | {"near_ppf": "false"}).context["form"].errors["notes"][0]
    client.post(near, QUIET | {"rating": -2, "risk": "medium"})
    assert client.get(questions(project, option="East")).context["form"].initial["nearest_ppf_m"] == 15
    far, answers = questions(project, **typed, nearest_ppf_m=150), QUIET | {"near_ppf": "false"}
    assert "put a PPF 15 m" in client.post(far, answers).context["form"].errors["notes"][0]
    assert "near_ppf" in client.post(far, answers | {"night_work": "true"}).context["form"].errors
    assert client.post(far, answers | {"notes": "That house has gone."}).status_code == 302


def test_differing_from_the_suggested_rating_needs_a_reason(client, project, route):
    refused = client.post(questions(project, alignment=route.pk), QUIET | {"rating": -3})
    assert list(refused.context["form"].errors) == ["reason"]


def test_traffic_comes_from_the_highway_and_no_chip_grade_is_asked_for(client, project, route):
    Highway.objects.create(project=project, name="SH2", geometry=route.shape, aadt=8200, heavy_pct=9, speed_kmh=50)
    page = client.get(questions(project, alignment=route.pk))
    assert [page.context["form"][name].value() for name in ("aadt", "heavy_pct", "speed_kmh")] == ["8200", "9", "50"]
    assert "grade" not in page.text.lower()


@pytest.mark.parametrize(
    ("change", "ground"),
    [
        # CRTN's distance term is 10 lg(d + 3.5): from 20 m, 1 m closer is 0.2 dB and 8 m closer is 1.8 dB.
        ({"closer_m": 1}, "small-change"),
        ({"closer_m": 8}, "large-change"),
        ({"extra_traffic_pct": 100}, "large-change"),
        ({"speed_after_kmh": 80}, "large-change"),
        ({"surface_now": "asphalt", "surface_after": "chipseal"}, "large-change"),
        ({"surface_now": "chipseal", "surface_after": "chipseal"}, "small-change"),
        ({"road_type": "new"}, "loud"),
    ],
)
def test_the_road_is_judged_by_what_the_project_changes(client, project, route, change, ground):
    client.post(questions(project, alignment=route.pk), QUIET | ALTERED | change)
    road = RoadScreening.objects.get()
    assert (road.tier2["ground"], road.aadt) == (ground, 26_000 if "extra_traffic_pct" in change else 13_000)


def test_a_realignment_is_measured_from_both_lines_and_judged_where_it_matters(client, project, route):
    Highway.objects.create(project=project, name="SH2", geometry=line((-500, 0), (1500, 0)))
    route.geometry = line((0, 0), (200, 0), (400, 150), (600, 150), (800, 0))
    route.save()
    # The nearest home is beside the part that does not move.
    Receiver.objects.create(project=project, label="Farmhouse", **at(500, 183.5))
    client.post(questions(project, alignment=route.pk), QUIET | ALTERED | {"closer_m": ""})
    road = RoadScreening.objects.get()
    assert (road.nearest_ppf, road.before_distance_m, road.distance_m) == ("Farmhouse", 180, 30)
    assert road.tier2["change_db"] == pytest.approx(7.4, abs=0.1)  # 10 lg(183.5/33.5)
    assert road.tier3_advised


def test_lanes_are_never_moved_through_a_home(client, project, route):
    client.post(questions(project, alignment=route.pk), QUIET | ALTERED | {"closer_m": 110})
    road = RoadScreening.objects.get()
    assert (road.before_distance_m, road.distance_m) == (130, 20)


@pytest.mark.parametrize(("aadt", "said"), [(10_000, "the advice is the same"), (1_600, "choice of surface decides")])
def test_an_assumed_surface_gives_a_range_and_says_whether_it_decides(client, project, route, aadt, said):
    given = QUIET | ALTERED | {"closer_m": 12, "aadt": aadt}
    page = client.post(questions(project, alignment=route.pk), given, follow=True).text
    assert "to between" in page and said in page and "may read high at 50 km/h" in page


def test_maintenance_is_asked_neither_for_a_rating_nor_about_the_road(client, project, route):
    project.kind = "maintenance"
    project.save()
    assert set(client.get(questions(project, alignment=route.pk)).context["form"].fields) == {*QUESTIONS, "notes"}
    assert "work plan" in client.post(questions(project, alignment=route.pk), QUIET | ALTERED, follow=True).text
    assert not (Tier1Screening.objects.exists() or RoadScreening.objects.exists())


def test_the_next_step_follows_from_the_verdict(client, project, route):
    assert client.get(project.get_absolute_url()).context["next_task"].door == "screen"
    address = questions(project, alignment=route.pk)
    client.post(address, QUIET | {"night_work": "true"})
    assert client.get(project.get_absolute_url()).context["next_task"].door == "jobs"
    client.post(address, QUIET | ALTERED | {"road_type": "new"})
    assert to_do(client, project) == {"road"}
    client.post(address, QUIET)
    assert to_do(client, project) == set()
    Receiver.objects.create(project=project, label="Nearer", **at(50, 9))
    assert {"screen", "jobs"} <= to_do(client, project)


def test_a_second_site_along_the_road_still_counts_towards_the_next_step(client, project, route):
    further = Alignment.objects.create(project=project, name="Next junction", geometry=line((120, 0), (220, 0)))
    client.post(questions(project, alignment=further.pk), QUIET | {"blasting": "true"})
    client.post(questions(project, alignment=route.pk), QUIET | ALTERED | {"closer_m": 8})
    assert "Next junction: A detailed (Tier 3) assessment is required" in client.get(project.get_absolute_url()).text


def test_a_sensitive_ppf_counts_only_near_the_work_and_older_counts_stay_current(client, project, route):
    Receiver.objects.create(project=project, label="Shift worker", sensitivity="Sleeps by day", **at(5000, 0))
    client.post(questions(project, alignment=route.pk), QUIET)
    screening = Tier2Screening.objects.get()
    assert screening.surroundings["sensitive_ppfs"] == 0
    Tier2Screening.objects.update(surroundings=screening.surroundings | {"sensitive_ppfs": 1})
    assert "have changed" not in client.get(screening.get_absolute_url()).text
    Receiver.objects.create(project=project, label="Studio", sensitivity="Records music", **at(0, 150))
    assert client.get(questions(project, alignment=route.pk)).context["form"].settled["sensitive_ppfs"]


def test_doubtful_buildings_are_offered_nearest_first_and_owned_up_to_in_the_pdf(client, project, route):
    for label, y in (("Far shed", 900), ("Near shed", 60)):
        Receiver.objects.create(project=project, label=label, doubt=Receiver.Doubt.UNADDRESSED, **at(0, y))
    offered = client.get(questions(project, alignment=route.pk)).text.partition("2 to confirm")[2]
    assert offered.index("Near shed") < offered.index("Far shed")
    client.post(questions(project, alignment=route.pk), QUIET)
    assert "1 building within 200 m is counted as a home" in pdf_of(client, Tier2Screening.objects.get())[0]


def test_another_route_counts_only_until_the_preferred_one_is_screened(client, project, route):
    other = Alignment.objects.create(project=project, name="Bypass", geometry=line((0, 50), (120, 50)))
    client.post(questions(project, alignment=other.pk), QUIET | {"night_work": "true"})
    assert client.get(project.get_absolute_url()).context["next_task"].door == "jobs"
    client.post(questions(project, alignment=route.pk), QUIET)
    assert to_do(client, project) == set()


def test_a_contractor_reads_screenings_but_cannot_start_one(web, contractor, project):
    start = reverse("screening:start", args=[project.pk])
    assert "Where is the work?" not in web(contractor).post(start, {"geometry": f"{EAST}, {NORTH}"}).text
    assert not WorkArea.objects.exists()


@pytest.mark.parametrize("old", ["tier1", "tier2", "road-screenings"])
def test_old_addresses_lead_to_the_one_screening(client, project, route, old):
    assert "Where is the work?" in client.get(reverse(f"{old}:list", args=[project.pk]), follow=True).text
    asked = client.get(reverse(f"{old}:add", args=[project.pk]), {"alignment": route.pk}, follow=True)
    assert asked.context["place"].alignment == route
