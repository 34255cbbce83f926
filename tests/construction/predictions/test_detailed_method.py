"""A machine of 63 dB at 10 m gives 52 dB at 50 m by the guide's method. The night limit is 45 dB."""

from datetime import date

import pytest
import shapely
from django.urls import reverse

from assessments.receivers.models import Receiver
from assessments.site.models import Building, GroundArea
from construction.methods.iso9613.engine import PreparedScene
from construction.methods.prediction.detailed import kept
from construction.methods.prediction.levels import LEVELS
from construction.noise.models import NoiseRules
from construction.predictions import runs, services
from construction.schedules.services import draft_schedule
from tests.construction.works import X, Y, change, make_activity, pages_of, today

__all__ = ["today"]


@pytest.fixture
def job(project, today):
    """A home 50 m from the work, behind a long shed."""
    activity = make_activity(project, mapped=True, homes={"Behind the shed": 50})
    change(activity.plant.get(), lp10_db=63, lafmax10_db=70)
    Building.objects.create(project=project, geometry=shapely.box(X - 200, Y + 15, X + 300, Y + 25), height_m=7)
    Building.objects.create(project=project, geometry=shapely.box(X + 45, Y + 51, X + 55, Y + 60))
    return change(activity, method="detailed")


def row_of(job):
    return services.current(change(job)).rows()[0]


def test_the_api_keeps_to_the_guide_unless_it_is_asked(project, staff, api):
    given = {"project": project.pk, "name": "Job", "start_date": "2027-03-01", "end_date": "2027-03-02"}
    assert api(staff).post("/api/v1/activities/", given).json()["method"] == "guide"
    assert list(api(staff).post("/api/v1/activities/", given | {"method": "best"}).json()) == ["method"]


def test_the_guides_figure_stands_beside_it_and_the_working_shows_each_band(job, staff, api, web):
    row = row_of(job)
    assert row.guide_db == 52 and row.level_db < 40
    working = api(staff).get(f"/api/v1/noise-predictions/{job.pk}/working/?receiver={row.receiver_id}").json()
    assert working["wall"] == "south"
    assert [(cut["top_m"]) for cut in working["machines"][0]["path"]["screens"]] == [7, 4]
    assert min(band["screening_db"] for band in working["machines"][0]["path"]["bands"]) > 5
    page = web(staff).get(reverse("predictions:working", args=[job.project_id, job.pk, row.receiver_id])).text
    assert "The guide's method gives 52 dB" in page and '<rect class="building"' in page


def test_staff_can_fix_the_method_for_a_project(job):
    rules = NoiseRules.objects.create(project=job.project, method="guide")
    assert row_of(job).level_db == 52
    change(job, method="guide"), change(rules, method="detailed")
    assert row_of(job).level_db < 40


@pytest.mark.parametrize("method", ["guide", "detailed"])
def test_ground_and_weather_matter_only_to_the_detailed_method(job, method):
    services.current(change(job, method=method))
    GroundArea.objects.create(project=job.project, geometry=shapely.box(X, Y, X + 99, Y + 99))
    assert bool(services.latest(job).stale_reason) == (method == "detailed")
    services.current(job)
    NoiseRules.objects.create(project=job.project, temperature_c=25)
    assert bool(services.latest(job).stale_reason) == (method == "detailed")


def test_a_measured_spectrum_is_used(job):
    usual_db = row_of(job).laeq_db
    change(job.plant.get(), octaves_db=[110, 80, 70, 60, 50, 40, 30, 20])
    assert row_of(job).laeq_db > usual_db + 3


def test_a_change_of_plant_needs_no_new_paths_in_any_process(job, monkeypatch):
    before_db = row_of(job).laeq_db
    kept.forget()
    monkeypatch.delattr(PreparedScene, "shares")
    change(job.plant.get(), lp10_db=68)
    assert row_of(job).laeq_db == pytest.approx(before_db + 5, abs=1e-3)


def test_a_split_run_gives_the_same_levels(job, monkeypatch):
    Receiver.objects.bulk_create(Receiver(project=job.project, label=str(n), x=X + 20 * n, y=Y + 80) for n in range(6))
    whole = services.scene(job.project).programme[0][1].at["laeq_db"]
    kept.forget()
    monkeypatch.setattr(runs, "PART_RECEIVERS", 3)
    inputs = runs.snapshot(job.project)
    parts = [runs.compute(inputs | part, lambda *progress: None) for part in runs.split(inputs)]
    kept.forget()
    monkeypatch.delattr(PreparedScene, "shares")
    assert len(parts) == 3
    combined = runs.NOISE.combine(inputs, parts).arrays[f"levels-{job.pk}"].view(LEVELS)
    assert (combined["laeq_db"] == whole).all()


def test_complying_only_by_the_model_needs_a_named_specialist(job, staff, api):
    url = f"/api/v1/schedules/{draft_schedule(job, staff).pk}/"
    assert "complies only by the detailed model" in api(staff).post(f"{url}issue/").json()["specialist"][0]
    assert api(staff).post(f"{url}issue/", {"specialist": "Test specialist"}).status_code == 200
    assert "Levels follow ISO 9613-2:1996" in " ".join(pages_of(api(staff).get(f"{url}pdf/").content))


def test_work_drawn_through_a_building_is_warned_of(job):
    Building.objects.create(project=job.project, geometry=shapely.box(X + 10, Y - 5, X + 20, Y + 5))
    assert any("drawn through 1 building" in warning for warning in services.current(job).warnings)


def test_contours_on_a_date_add_the_work_under_way(add_activity, homes, project, at, staff, api, web):
    """Two machines of 77 dB in one place give 63 dB at 100 m, and so 60 dB at 141 m."""
    add_activity(), add_activity("Second", end_date=date(2027, 7, 6))
    services.run_now(project)

    def reach_of_60_db(query):
        found = api(staff).get(f"/api/v1/noise-programmes/{project.pk}/contours/?{query}").json()
        return [round(shapely.from_wkt(band["wkt"]).bounds[3] - at(0, 0)[1]) for band in found if band["low_db"] == 60]

    assert reach_of_60_db("date=2027-07-05&night=true") == pytest.approx([141], abs=2)
    assert reach_of_60_db("date=2027-07-08&night=true") == pytest.approx([100], abs=2)
    assert reach_of_60_db("date=2027-07-05") == []
    page = web(staff).get(reverse("predictions:overview", args=[project.pk]), {"date": "2027-07-08", "night": "1"})
    assert "The ground-floor level from Night paving," in page.text
