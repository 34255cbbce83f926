"""One machine of 80 dB at 10 m gives 80 - 20 lg(d / 10) + 3 at a façade. The night limit is 45 dB."""

import pytest
from django.urls import reverse

from construction.activities.models import Activity
from construction.plant.services import add_plant
from tests.construction.works import today

__all__ = ["today"]

FORM = {
    "start_date": "2027-03-15",
    "end_date": "2027-03-17",
    "shift_start": "20:00",
    "shift_end": "05:00",
    "weekdays": list(range(7)),
    "works_public_holidays": "on",
}


class Page:
    """Check a job, as the browser sends it."""

    def __init__(self, client, project):
        self.client, self.project, self.form, self.pk = client, project, dict(FORM), None

    @property
    def job(self):
        return Activity.objects.get(pk=self.pk)

    def save(self, **changes):
        self.form |= {name: value for name, value in changes.items() if isinstance(value, str | int | list)}
        url = reverse("jobs:save", args=[self.project.pk])
        response = self.client.post(url, self.form | changes | {"job": self.pk or ""}, headers={"HX-Request": "true"})
        if address := response.headers.get("HX-Replace-Url"):
            self.pk = int(address.split("/")[-2])
        return response.text

    def url(self, route, *more):
        return reverse(f"jobs:{route}", args=[self.project.pk, self.pk, *more])

    def post(self, route, *more, **data):
        return self.client.post(self.url(route, *more), data, headers={"HX-Request": "true"}).text

    def with_machine(self, lp10_db=80, **changes):
        self.save(**changes)
        add_plant(self.job, "Test machine", kind="other", lp10_db=lp10_db, lafmax10_db=lp10_db + 5)
        return self.post("refresh")


@pytest.fixture
def page(web, contractor, project, today):
    return Page(web(contractor), project)
