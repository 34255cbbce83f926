import io
from datetime import date
from math import log10

import openpyxl
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from shapely import LineString

from assessments.receivers.models import Receiver
from construction.noise.diversions import Effect
from construction.noise.models import AgreedLimit, Diversion, NoiseRules
from construction.predictions import services


def url(name, *records):
    return reverse(f"predictions:{name}", args=[record.pk for record in records])


def sheets(response):
    return {page.title: list(page.values) for page in openpyxl.load_workbook(io.BytesIO(response.content))}


def test_an_empty_project_says_what_to_do_first(web, contractor, project):
    assert "add the receivers" in web(contractor).get(url("overview", project)).text
    assert "Add at least one receiver" in web(contractor).post(url("calculate", project), follow=True).text


def test_calculating_leads_back_to_the_answer(web, contractor, project, paving):
    page = url("activity", project, paving)
    response = web(contractor).post(url("calculate", project), {"next": page}, follow=True)
    assert response.redirect_chain == [(page, 302)]
    assert "2 receivers are over the night limit" in response.text
    elsewhere = web(contractor).post(url("calculate", project), {"next": "//example.test/"})
    assert elsewhere.url == url("overview", project)


def test_stale_results_say_so_on_every_page_and_in_exports(web, contractor, project, paving, homes):
    services.run_now(project)
    paving.plant.update(quantity=2)
    client = web(contractor)
    pages = [("overview",), ("calendar",), ("activity", paving), ("receiver", homes[0]), ("working", paving, homes[0])]
    for name, *records in pages:
        assert "These results are out of date" in client.get(url(name, project, *records)).text
    for export in (url("export", project), url("activity-export", project, paving)):
        assert dict(sheets(client.get(export))["About"])["Status"].startswith("Out of date")
    # The working is still that of the stored figure.
    assert "Number of machines" not in client.get(url("working", project, paving, homes[0])).text


def test_the_table_can_be_searched_without_macrons(web, contractor, project, paving):
    services.run_now(project)
    rows = web(contractor).get(url("activity", project, paving), {"q": "kowhai", "over": 1}).context["rows"]
    assert [row.label for row in rows] == ["14 Kōwhai Street"]


def test_a_receivers_calendar_marks_the_night_that_breaks_the_respite_rule(api, contractor, project, paving, homes):
    NoiseRules.objects.create(project=project, most_nights=3)
    api(contractor).post(reverse("api:noise-programmes-calculate", args=[project.pk]))
    address = reverse("api:noise-programmes-calendar", args=[project.pk])
    nights = api(contractor).get(address, {"receiver": homes[0].pk}).json()["results"]
    assert [(n["date"], n["level_db"], n["nights_in_a_row"], n["respite_breaches"]) for n in nights[2:]] == [
        ("2027-07-07", 60, 3, 0),
        ("2027-07-08", 60, 4, 1),
    ]
    assert [night["over"] for night in api(contractor).get(address).json()["results"]] == [2] * 4


def test_the_api_gives_the_summary_rows_working_and_contours(api, contractor, project, paving, homes):
    def get(name, record=paving, **query):
        return api(contractor).get(reverse(f"api:noise-{name}", args=[record.pk]), query)

    assert get("programmes-detail", project).json()["summary"] is None
    assert get("predictions-detail").status_code == 404
    services.run_now(project)
    assert get("programmes-detail", project).json()["activities"] == [get("predictions-detail").json()]
    assert get("programmes-receivers", project, over=True).json()["count"] == 2
    assert [row["excess_db"] for row in get("predictions-receivers").json()["results"]] == [35, 15, -5]
    (machine,) = get("predictions-working", receiver=homes[0].pk).json()["machines"]
    assert [step["value"] for step in machine["steps"]] == pytest.approx([77, -20, 3])
    assert get("predictions-working", receiver="x").status_code == 400
    assert get("predictions-contours").json()[0]["low_db"] == 45
    assert sheets(get("predictions-export"))["Receivers"][1][:1] == ("2 Near Road",)


def test_query_counts_do_not_grow_with_the_project(web, contractor, project, paving, add_activity, homes, at):
    client = web(contractor)

    def counts():
        services.run_now(project)
        client.get(url("overview", project))  # A process's first view of a run reads its snapshot.
        found = []
        for page in (url("overview", project), url("calendar", project), url("receiver", project, homes[0])):
            with CaptureQueriesContext(connection) as queries:
                assert client.get(page).status_code == 200
            found.append(len(queries))
        return found

    before = counts()
    for number in range(4):
        add_activity(f"More {number}")
        Receiver.objects.create(project=project, label=str(number), x=at(number, 50)[0], y=at(0, 50)[1])
    assert counts() == before


def test_staff_set_the_rules_and_contractors_cannot(web, staff, contractor, project):
    rules = {"force_long_term": "on", "most_nights": 3, "nights_off": 2}
    assert web(contractor).post(url("criteria", project), rules).status_code == 403
    assert (
        web(staff).post(url("criteria", project), rules | {"most_nights": 0}).context["form"].has_error("most_nights")
    )
    assert not NoiseRules.objects.exists()
    page = web(staff).post(url("criteria", project), rules, follow=True).text
    assert "more than 3 nights without a break of 2 quiet nights" in page
    assert "Less than 14 days" not in page


def test_a_project_has_one_set_of_rules(api, staff, project):
    statuses = [api(staff).post(reverse("api:noise-rules-list"), {"project": project.pk}).status_code for _ in "12"]
    assert statuses == [201, 400]


def test_an_agreed_limit_needs_one_figure_and_a_reason(api, staff, project, other_project, paving, homes):
    def post(**fields):
        return api(staff).post(reverse("api:agreed-limits-list"), {"project": project.pk, "reason": "CNV5"} | fields)

    stranger = Receiver.objects.create(project=other_project, label="Elsewhere", distance_m=5)
    assert list(post().json()) == ["laeq_db"]
    assert list(post(laeq_db=55, background_db=45).json()) == ["background_db"]
    assert list(post(laeq_db=55, reason="").json()) == ["reason"]
    assert list(post(laeq_db=55, receivers=[stranger.pk]).json()) == ["receivers"]
    assert post(background_db=50, receivers=[homes[0].pk]).status_code == 201
    assert [services.current(paving).row(home.pk).limit_db for home in homes] == [60, 45, 45]
    AgreedLimit.objects.get().archive()
    assert services.current(paving).row(homes[0].pk).limit_db == 45


def test_a_diversion_raises_the_level_by_its_flow_and_its_trucks(web, contractor, project, homes, at):
    diversion = Diversion.objects.create(
        project=project,
        name="Detour",
        geometry=LineString([at(-500, -3.5), at(500, -3.5)]),
        start_date=date(2027, 7, 5),
        end_date=date(2027, 7, 8),
        usual_per_hour=200,
        usual_heavy_pct=0,
        diverted_per_hour=200,
        diverted_heavy_pct=20,
    )
    near, edge = Effect(diversion).receivers
    # Twice the flow, and 10% heavy at 50 km/h doubles the energy again.
    assert near.rise_db == pytest.approx(10 * log10(2) + 10 * log10(1 + 5 * 10 / 50))
    assert near.before_db == pytest.approx(42.2 + 10 * log10(200) + 33 * 2 - 68.8 + 2.5, abs=0.02)
    assert (near.from_kerb_m, edge.from_kerb_m) == (10, 100)
    assert "2 homes within 100 m have a rise of 3 dB" in web(contractor).get(diversion.get_absolute_url()).text


class TestQuickCalculator:
    SAW = {"m1-machine": "own", "m1-name": "=Saw", "m1-lw_db": 109, "m1-distance_m": 50}

    @pytest.fixture
    def get(self, web, outsider):
        return lambda query, **options: web(outsider).get(url("calculator"), query, **options)

    def test_a_link_reproduces_the_calculation(self, get):
        page = get(self.SAW).text
        assert "The level outside the building is 70 dB" in page
        assert "meets the daytime limit of 75 dB and is 25 dB over the night limit of 45 dB" in page

    def test_a_library_machine_ignores_fields_that_are_hidden(self, get):
        hidden = {"m1-lp10_db": 20, "m1-speed_kmh": "fast"}
        quick = get({"m1-machine": "generator-50kva", "m1-distance_m": 10} | hidden).context["quick"]
        assert quick.result.laeq_db == 73 + 3

    def test_errors_name_the_machine_and_keep_what_was_typed(self, get):
        page = get(self.SAW | {"m2-machine": "own", "m2-lp10_db": 80, "m2-distance_m": -7}).text
        assert "Machine 2, distance (m)" in page
        assert 'value="-7"' in page
        assert "The level outside" not in page

    def test_a_machine_can_be_removed(self, get):
        two = self.SAW | {"m2-machine": "own", "m2-lp10_db": 57, "m2-distance_m": 10, "remove": 1}
        assert get(two, follow=True).context["quick"].result.laeq_db == 60

    def test_exports(self, get, api, outsider):
        assert sheets(get(self.SAW | {"export": "xlsx"}))["Machines"][1] == (
            "=Saw",
            81,
            50,
            "1 stationary, 100% on-time",
            70,
        )
        body = {"items": [{"lp10_db": 81, "distance_m": 50}], "pdf": True}
        assert api(outsider).post(reverse("api:noise-calculation-exports-list"), body).content.startswith(b"%PDF")
