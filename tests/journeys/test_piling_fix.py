from datetime import date, time

from django.urls import reverse
from playwright.sync_api import expect

from assessments.site.models import WorkArea
from construction.activities.models import Activity
from construction.plant.services import add_plant
from construction.predictions import services as predictions
from tests.browser import accessibility_faults
from tests.construction.advice.conftest import NIGHTS, PIT, homes


def test_a_piling_job_goes_from_exceedance_to_hours_that_comply(visit, project, contractor):
    # At 150 m: 67 dB, and 2 × 266 / 150^1.3 = 0.79 mm/s indoors. Both are over at night and within by day.
    homes(project, 150, 220)
    area = WorkArea.objects.create(project=project, name="Abutment", geometry=PIT)
    dates = {"start_date": date(2027, 5, 3), "end_date": date(2027, 5, 28)}
    piling = Activity.objects.create(project=project, name="Sheet piling", work_area=area, **dates, **NIGHTS)
    add_plant(piling, "Vibratory sheet piling")
    predictions.run_now(project)

    page = visit(contractor)
    page.goto(reverse("predictions:activity", args=[project.pk, piling.pk]))
    page.get_by_role("link", name="See what would help").click()
    expect(page.locator("#job-verdict")).to_contain_text("A schedule is needed")
    page.get_by_role("checkbox", name="from 7:30 am to 6 pm").check()
    expect(page.locator("#job-verdict")).to_contain_text("No schedule is needed")
    assert accessibility_faults(page) == []
    piling.refresh_from_db()
    assert piling.shift_start == time(7, 30)
