import io

import pytest
from django.urls import reverse
from pypdf import PdfReader
from shapely import LineString, Point, box

from assessments.methods.tier2 import QUESTIONS
from assessments.receivers.models import Receiver
from assessments.screenings.measuring import option_facts, surroundings_of
from assessments.screenings.models import Tier1Screening, Tier2Screening
from assessments.site.models import Alignment, Building, WorkArea

X, Y = 1_781_000, 5_486_000
ALL_NO = dict.fromkeys(QUESTIONS, "false")


def add(project, label, north, **fields):
    return Receiver.objects.create(project=project, label=label, x=X + 500, y=Y + north, **fields)


def text_of(response):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(response.content)).pages).split())


@pytest.fixture
def alignment(project):
    add(project, "14 Kōwhai Street", 40)
    add(project, "On the edge", -200)
    add(project, "Just beyond", 201)
    add(project, "Dairy", 10, use="commercial")
    add(project, "Old hall", 25, use="historic")
    return Alignment.objects.create(project=project, name="Option A", geometry=LineString([(X, Y), (X + 1000, Y)]))


def test_an_option_counts_only_ppfs_within_200_m(project, alignment):
    facts = option_facts(alignment)
    assert (facts.length_m, facts.ppfs, facts.nearest_ppf_m) == (1000, 2, 40)


def test_distance_is_to_the_nearest_wall_of_a_building(project):
    building = Building.objects.create(project=project, geometry=box(X + 490, Y + 18, X + 510, Y + 29), height_m=4)
    add(project, "Back of the house", 30, building=building)
    area = WorkArea.objects.create(project=project, name="Pit", geometry=Point(X + 500, Y))
    assert surroundings_of(project, area).nearest_ppf_m == 18


def test_typed_distances_serve_with_no_map(project):
    Receiver.objects.create(project=project, label="Farmhouse", distance_m=65)
    found = surroundings_of(project, None)
    assert (found.nearest_ppf, found.nearest_ppf_m) == ("Farmhouse", 65)


def test_tier1_keeps_who_rated_what_and_says_when_the_map_changes(project, alignment, staff, web):
    url = f"{reverse('tier1:add', args=[project.pk])}?alignment={alignment.pk}"
    client = web(staff)
    assert "reason" in client.post(url, {"rating": -2, "risk": "high"}).context["form"].errors
    client.post(url, {"rating": -2, "risk": "high", "reason": "#night <work>", "sets_project_risk": "on"})
    screening = Tier1Screening.objects.get()
    project.refresh_from_db()
    assert (screening.assessor, screening.suggested_rating, screening.rating, project.risk) == (staff, -1, -2, "high")
    pdf = reverse("tier1:pdf", args=[project.pk, screening.pk])
    text = text_of(client.get(pdf))
    assert all(words in text for words in ("#night <work>", "“Option A” is rated moderate adverse, with high risk"))
    assert "have changed" not in text
    assert not client.get(screening.get_absolute_url()).context["changed"]
    add(project, "New house", 100)
    assert client.get(screening.get_absolute_url()).context["changed"]
    assert "have changed" in text_of(client.get(pdf))


def test_receivers_reach_the_tier1_map_after_its_page(project, alignment, staff, web):
    page = web(staff).get(reverse("tier1:list", args=[project.pk]))
    assert "Just beyond" not in page.text
    layers = web(staff).get(page.context["map"].url).json()["layers"]
    assert {layer["name"]: len(layer["features"]) for layer in layers} == {"PPF": 3, "Other receiver": 2}


def test_typed_and_measured_distances_count_together(project, alignment):
    for distance_m in (30, 200, 201):
        Receiver.objects.create(project=project, label="Farmhouse", distance_m=distance_m)
    facts = option_facts(alignment)
    assert (facts.ppfs, facts.nearest_ppf_m) == (4, 30)


def test_tier1_takes_typed_figures_and_refuses_maintenance(project, staff, api):
    body = {"project": project.pk, "rating": -1, "risk": "low", "reason": "Few homes."}
    url = reverse("api:tier1-screenings-list")
    assert set(api(staff).post(url, body).json()) == {"option", "length_m", "ppfs"}
    body |= {"option": "East", "length_m": 6000, "ppfs": 4}
    assert api(staff).post(url, body).json()["suggested_rating"] == -2
    project.kind = "maintenance"
    project.save()
    assert api(staff).post(url, body).status_code == 409


def test_tier2_is_recorded_only_after_the_answers_are_checked(project, alignment, staff, web):
    url, client = reverse("tier2:add", args=[project.pk]), web(staff)
    assert client.get(url).context["form"].initial == {"digging": False, "near_ppf": True}
    answers = ALL_NO | {"near_ppf": "true", "night_work": "true"}
    assert "Check your answers" in client.post(url, answers).text
    assert not Tier2Screening.objects.exists()
    client.post(url, answers | {"record": ""})
    screening = Tier2Screening.objects.get()
    assert (screening.tier3_required, screening.outcome.triggers) == (True, ["night_work"])
    client.post(
        reverse("tier2:add-option", args=[project.pk, screening.pk]), {"description": "Hoarding", "cost": 28000}
    )
    pdf = text_of(client.get(reverse("tier2:pdf", args=[project.pk, screening.pk])))
    assert all(said in pdf for said in ("assessment is required", "14 Kōwhai Street, 40 m", "$28,000", "Test staff"))


def test_an_answer_against_the_map_needs_a_note(project, alignment, staff, api):
    body = {"project": project.pk, "answers": dict.fromkeys(QUESTIONS, False)}
    url = reverse("api:tier2-screenings-list")
    assert "within 100 m" in api(staff).post(url, body).json()["notes"][0]
    made = api(staff).post(url, body | {"notes": "The house is being demolished."})
    assert (made.status_code, made.json()["tier3_required"]) == (201, False)
