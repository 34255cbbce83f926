"""A revised file updates what is saved, and adds only what is new."""

import numpy as np
import pytest
from shapely import LineString, Point, box
from shapely.affinity import translate

from assessments.errors import InputError
from assessments.imports import services
from assessments.imports.spec import importers
from assessments.methods.terrain import Grid
from assessments.receivers.models import Receiver
from assessments.site.models import Barrier, Building, WorkArea
from assessments.site.terrain import save_terrain
from surfaces.scenarios.models import Scenario
from tests.files import geojson

X, Y = 1_600_000, 5_400_000
HOUSE, PIN = box(X, Y + 20, X + 10, Y + 32), Point(X, Y + 50)
TRAFFIC = {"aadt": 9000, "speed": 80, "heavy_pct": 7, "surface": "AC-10"}


def line(start=0, end=400, north=0):
    return LineString([(X + start, Y + north), (X + end, Y + north)])


@pytest.fixture
def scenario(project):
    return Scenario.objects.create(project=project, name="Now")


@pytest.fixture
def upload(project, staff, scenario):
    def start(kind, *features):
        text = features[0] if isinstance(features[0], str) else geojson(features)
        return services.start(staff, project, importers()[kind], services.pasted(text), scenario.pk)

    return start


@pytest.fixture
def save(upload, staff):
    return lambda kind, *features, **answers: services.confirm(upload(kind, *features), staff, answers)


def held(records, *fields):
    return list(records.active().order_by("id").values_list(*fields, flat=len(fields) == 1))


@pytest.mark.parametrize(
    ("shape", "name"),
    [
        (line(), {}),
        (line(), {"name": "SH1, 2047"}),
        (line().reverse(), {}),
        (line(north=0.4).segmentize(30), {}),
        (line(0, 450, north=2), {"name": "SH1"}),
        (line(north=2), {}),
    ],
)
def test_a_road_with_new_traffic_is_never_added_on_top(save, scenario, shape, name):
    save("roads", (line(), TRAFFIC | {"name": "SH1"}))
    save("roads", (shape, TRAFFIC | name | {"aadt": 9500}))
    assert held(scenario.sections, "aadt") == [9500]
    assert scenario.sections.active().get().shape.hausdorff_distance(shape) < 0.01


def test_a_road_cut_in_other_places_replaces_the_old_pieces(save, scenario):
    save("roads", (line(0, 150), TRAFFIC), (line(150, 400), TRAFFIC))
    batch = save("roads", (line(0, 250), TRAFFIC | {"aadt": 1}), (line(250, 400), TRAFFIC | {"aadt": 2}))
    assert held(scenario.sections, "aadt") == [1, 2]
    assert "Archived 2 road sections" in batch.upload.outcome


@pytest.mark.parametrize("shape", [line(400, 800), line(north=45), LineString([(X + 90, Y - 50), (X + 90, Y + 50)])])
def test_the_next_stretch_a_parallel_street_and_a_crossing_are_new(save, scenario, shape):
    save("roads", (line(), TRAFFIC | {"name": "SH1"}))
    batch = save("roads", (shape, TRAFFIC | {"name": "SH1", "aadt": 500}))
    assert held(scenario.sections, "aadt") == [9000, 500]
    assert not [note for note in batch.upload.notes if note["level"] == "warning"]


@pytest.mark.parametrize("north", [7, 25])
@pytest.mark.parametrize(("answer", "flows"), [("", [9000, 9500]), ("keep", [9000, 9500]), ("replace", [9500])])
def test_a_road_beside_a_saved_one_may_be_that_road_moved(save, upload, staff, scenario, north, answer, flows):
    save("roads", (line(), TRAFFIC))
    revised = upload("roads", (line(-20, 450, north), TRAFFIC | {"aadt": 9500}))
    services.answer(revised, options={"beside": answer} if answer else {})
    notes = str(services.confirm(revised, staff).upload.notes)
    assert held(scenario.sections, "aadt") == flows
    assert ("their noise adds up" in notes) == (not answer)


def test_a_road_along_part_of_a_saved_one_draws_a_warning(save):
    save("roads", (line(), TRAFFIC))
    assert "Both will count" in str(save("roads", (line(300, 700), TRAFFIC)).upload.notes)


def test_a_barrier_is_updated_by_name_and_another_option_is_new(save):
    save("barriers", (line(), {"name": "Option A", "height": 2.5, "kind": "bund"}))
    save("barriers", (line(), {"name": "Option B", "height": 4}))
    save("barriers", (line(north=6), {"name": "option a", "height": 3}))
    assert held(Barrier.objects, "height_m", "kind") == [(3, "bund"), (4, "wall")]
    assert Barrier.objects.order_by("id")[0].history.count() == 2


def test_unnamed_barriers_are_matched_by_place_unless_their_status_differs(save):
    save("barriers", (line(north=9), {"height": 1}), (line(), {"height": 1.8, "status": "existing"}))
    save("barriers", (line(), {"height": 2}))
    save("barriers", (line(), {"height": 3, "status": "proposed"}))
    assert held(Barrier.objects, "height_m") == [1, 2, 3]


def test_a_building_takes_a_new_height_and_keeps_what_the_file_does_not_give(save):
    save("buildings", (HOUSE, {"address": "3 Rātā Road", "use": "school"}))
    save("buildings", (translate(HOUSE, 0.3), {"height": 7}))
    save("buildings", (translate(HOUSE, 0.3), {"floors": 1}))
    assert held(Building.objects, "name", "use", "height_m", "height_assumed") == [("3 Rātā Road", "school", 7, False)]


def test_receivers_are_matched_by_address(save):
    save("receivers", (PIN, {"address": "3 Rātā Road"}), (PIN, {"address": "3A Rātā Road"}))
    save("receivers", (translate(PIN, 8), {"address": "3 Rātā Road", "height": 4.5, "use": "shop"}))
    save("receivers", "Address,Distance\n3A Rātā Road,20\n9 Rātā Road,30")
    save("receivers", "Address,Distance\n9 Rātā Road,35")
    assert held(Receiver.objects, "x", "height_m", "is_ppf", "distance_m") == [
        (X + 8, 4.5, False, None),
        (X, 1.5, True, 20),
        (None, 1.5, True, 35),
    ]


@pytest.mark.parametrize(("address", "count"), [("2/3 RATA RD", 1), ("Flat 2, 3 Rātā Rd.", 1), ("3 Rātā Road", 2)])
def test_another_spelling_of_an_address_is_the_same_home(save, address, count):
    save("receivers", (PIN, {"address": "2/3 Rātā Road"}))
    save("receivers", (translate(PIN, 2), {"address": address}))
    assert Receiver.objects.count() == count


@pytest.mark.parametrize("kind", ["alignments", "work-areas", "streets", "underground-services", "road-features"])
def test_the_same_file_again_changes_nothing(save, kind):
    features = [(line(north=north), {"kind": "joint"}) for north in (0, 50)]
    save(kind, *features)
    assert "Nothing was added" in save(kind, *features[::-1]).upload.outcome


def test_the_preview_shows_what_is_new_changed_the_same_and_missing(save, upload, staff, web, api):
    walls = {name: (line(north=50 * step), {"name": name, "height": 2}) for step, name in enumerate("ABCD")}
    save("barriers", walls["A"], walls["B"], walls["C"])
    revised = upload("barriers", walls["A"], (walls["B"][0], {"name": "B", "height": 3.5}), walls["D"])
    page = web(staff).get(revised.get_absolute_url()).text
    assert "1 new, 1 changed and 1 the same as saved" in page
    assert "not in this file:</strong> C." in page
    comparison = api(staff).get(f"/api/v1/uploads/{revised.pk}/").json()["preview"]["comparison"]
    assert comparison["changed"][0]["differences"] == [
        {"field": "height_m", "title": "Height (m)", "saved": "2", "given": "3.5"}
    ]
    web(staff).post(revised.url("confirm"), {"archive_missing": "on"})
    assert held(Barrier.objects, "name", "height_m") == [("A", 2), ("B", 3.5), ("D", 2)]


def test_missing_records_can_be_archived_when_nothing_else_changed(save):
    save("work-areas", (HOUSE, {"name": "Yard"}), (PIN, {"name": "Pump"}))
    save("work-areas", (HOUSE, {"name": "Yard"}))
    assert held(WorkArea.objects, "name") == ["Yard", "Pump"]
    save("work-areas", (HOUSE, {"name": "Yard"}), archive_missing=True)
    assert held(WorkArea.objects, "name") == ["Yard"]


@pytest.mark.parametrize(("answer", "heights"), [("keep", [2]), ("add", [2, 3])])
def test_the_person_can_decline_an_update(save, upload, staff, answer, heights):
    save("barriers", (line(), {"height": 2}))
    revised = upload("barriers", (line(), {"height": 3}))
    services.answer(revised, options={"on_match": answer})
    services.confirm(revised, staff)
    assert held(Barrier.objects, "height_m") == heights


def test_a_bad_revision_changes_nothing(save, scenario):
    save("roads", (line(), TRAFFIC))
    with pytest.raises(InputError, match="Row 1"):
        save("roads", (line(), TRAFFIC | {"aadt": 5, "surface": "Cheese"}))
    assert held(scenario.sections, "aadt") == [9000]


def test_a_level_is_measured_from_the_projects_terrain(save, project):
    save_terrain(project, "Flat", Grid(X - 100, Y + 100, 100, np.full((2, 6), 13.6, dtype="f")))
    save("barriers", (line(), {"Height (mRL)": 16.5}))
    assert held(Barrier.objects, "height_m") == [2.9]
