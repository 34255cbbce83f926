import pytest
from django.urls import reverse

from assessments.receivers.models import Receiver
from assessments.site.models import Barrier, Building, WorkArea
from tests.places import EAST, NORTH, at, box

HTMX = {"HX-Request": "true"}
FENCE = {"name": "Fence", "kind": "wall", "status": "existing", "height_m": 2}


def panel(project, key):
    return reverse("site:panel", args=[project.pk, key])


def test_buildings_are_coloured_by_who_is_in_them(web, contractor, project):
    occupants = [{}, {"use": "school"}, {"use": "commercial"}, {"doubt": "large"}]
    for number, fields in enumerate(occupants):
        building = Building.objects.create(project=project, geometry=box(30 * number, 0, 30 * number + 9, 9))
        Receiver.objects.create(
            project=project, label=f"No. {number}", building=building, **at(30 * number, 0), **fields
        )
    Building.objects.create(project=project, name="Shed", geometry=box(0, 20, 3, 23))
    client = web(contractor)
    layers = client.get(client.get(reverse("site:page", args=[project.pk])).context["map"].url).json()["layers"]
    drawn = {layer["name"]: [(each["type"], each["label"]) for each in layer["features"]] for layer in layers}
    assert drawn == {
        "Home": [("polygon", "No. 0")],
        "Other PPF": [("polygon", "No. 1")],
        "Not a PPF": [("polygon", "No. 2")],
        "To confirm": [("polygon", "No. 3")],
        "No receiver": [("polygon", "Shed")],
    }
    for feature in (feature for layer in layers for feature in layer["features"]):
        assert f"<h2>{feature['label']}</h2>" in client.get(feature["panel"], headers=HTMX).text


def test_a_barrier_is_drawn_changed_and_archived_in_the_panel(web, contractor, project):
    client, line = web(contractor), f"{EAST}, {NORTH}\n{EAST + 30}, {NORTH + 40}"
    refused = client.post(panel(project, "barriers"), FENCE, headers=HTMX)
    assert list(refused.context["form"].errors) == ["geometry"]
    assert 'value="Fence"' in refused.text
    assert "Saved Fence." in client.post(panel(project, "barriers"), FENCE | {"geometry": line}, headers=HTMX).text
    own = panel(project, f"barriers-{Barrier.objects.get().pk}")
    client.post(own, FENCE | {"geometry": line, "height_m": 3, "version": 1}, headers=HTMX)
    stale = client.post(own, FENCE | {"geometry": line, "height_m": 4, "version": 1}, headers=HTMX)
    assert "Someone else changed this" in stale.text
    client.post(own, {"archive": 1}, headers=HTMX)
    assert "has archived this" in client.post(own, FENCE | {"geometry": line}, headers=HTMX).text
    barrier = Barrier.objects.get()
    assert (barrier.length_m, barrier.height_m, bool(barrier.archived_at)) == (50, 3, True)


@pytest.mark.parametrize("key", ["terrain", "schedules-1", "work-areas-{theirs}", "work-areas-" + "9" * 30])
def test_the_panel_opens_only_what_is_drawn_on_this_site(web, staff, project, other_project, key):
    theirs = WorkArea.objects.create(project=other_project, name="Theirs", geometry=box(0, 0, 9, 9))
    assert web(staff).get(panel(project, key.format(theirs=theirs.pk)), headers=HTMX).status_code == 404
