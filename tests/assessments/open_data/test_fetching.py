import numpy as np
import pytest
from shapely.geometry import mapping
from werkzeug import Response

from assessments.open_data import services
from assessments.receivers.changes import change_receivers, to_confirm
from assessments.receivers.models import Receiver
from assessments.site.credits import LINZ, NZTA, credits
from assessments.site.highways import traffic_near
from assessments.site.models import Building, Highway, Street, Terrain
from assessments.site.terrain import current_grid
from tests.open_data import server, town
from tests.open_data.server import as_json, error
from tests.places import EAST, NORTH, at, box, line

WORK = line((0, 0), (300, 0))
KINDS = (Building, Receiver, Street, Highway, Terrain)


@pytest.fixture
def fetch(open_data, project, contractor):
    return lambda place=WORK, radius_m=300: services.start_fetch(project, place, contractor, radius_m)


def receiver(label):
    return Receiver.objects.active().get(label__startswith=label)


def held():
    return {kind: list(kind.objects.values_list("pk", "updated_at", "archived_at")) for kind in KINDS}


def test_one_request_fills_in_the_site(api, contractor, project, open_data):
    asked = {"geometry": mapping(WORK), "radius_m": 300}
    response = api(contractor).post(f"/api/v1/projects/{project.pk}/open-data/", asked)
    assert (response.status_code, response.json()["status"]) == (202, "complete")
    assert response.json()["summary"]["warnings"] == []
    assert response.json()["summary"]["message"] == (
        "Added 25 buildings, 24 receivers, 2 streets, 4 highway sections and the terrain."
    )
    home = receiver("5 Main Road, Tauira")
    assert (home.x - EAST, home.y - NORTH, home.floors, home.doubt) == (66, 19, 2, "")
    assert (home.building.height_m, home.building.height_assumed) == (6.5, False)
    assert home.source == "LINZ NZ Building Outlines" and home.source_date
    assert receiver("1/4 Kōwhai").letter_addresses == [f"{flat}/4 Kōwhai Street, Tauira" for flat in (1, 2, 3)]
    assert receiver("Tauira School").use == "school"
    assert [(each.label[:13], each.doubt, each.is_ppf) for each in to_confirm(project)] == [
        ("40 Main Road,", "large", True),
        ("Building near", "unaddressed", True),
    ]
    assert current_grid(project).sample([(EAST + 250, NORTH + 100)]) == pytest.approx([22.5], abs=0.02)
    traffic = traffic_near(project, WORK)
    assert (traffic.aadt, traffic.heavy_pct, traffic.speed_kmh) == (12_000, 9, 50)
    assert credits(project) == [LINZ, NZTA]


def test_only_the_surroundings_of_the_place_are_fetched(fetch):
    fetch(town.point(6, 0), 25)
    assert [each.label for each in Receiver.objects.all()] == ["1 Main Road, Tauira"]


def test_fetching_again_changes_nothing(fetch):
    fetch()
    before = held()
    assert fetch().summary["message"] == "Nothing has changed."
    assert fetch(line((50, 0), (250, 0)), 100).summary["added"]["buildings"] == 0
    assert held()[Building] == before[Building] and held()[Terrain] == before[Terrain]


def test_fetching_again_takes_what_changed_and_keeps_what_people_did(fetch, open_data, project, staff):
    fetch()
    change_receivers(project, [receiver("1 Main").pk, receiver("40 Main").pk], staff, use="commercial")
    receiver("3 Main").archive()
    Building.objects.get(source_id="200").archive()
    taller = Building.objects.get(source_id="102")
    taller.height_m = 9
    taller.save()
    outlines = open_data.layers[server.BUILDINGS]
    outlines[6] = town.building(103, 90, 16, 102, 30)
    outlines[8] = town.building(9104, 120, 20, 132, 30)
    del outlines[-1]
    outlines.insert(0, town.building(400, 320, 20, 332, 30))
    open_data.layers[server.ADDRESSES].append(town.address(326, 25, 21))

    summary = fetch().summary
    assert summary["message"] == (
        "Added 1 building and 1 receiver. Updated 1 building and 2 receivers. Kept the edits to 3 records."
    )
    assert "no longer shows 1 building" in summary["warnings"][0]
    assert (receiver("1 Main").use, receiver("40 Main").doubt, receiver("7 Main").y - NORTH) == ("commercial", "", 15)
    assert Building.objects.get(source_id="102").height_m == 9
    assert (Building.objects.active().count(), Receiver.objects.active().count()) == (25, 24)


def test_uploaded_outlines_and_typed_receivers_are_not_repeated(fetch, project):
    Building.objects.create(project=project, geometry=box(0.3, 20, 12.3, 30), height_m=8)
    Receiver.objects.create(project=project, label="The Ngatas", use="marae", **at(36, 19))
    fetch()
    assert (Building.objects.count(), Receiver.objects.count()) == (25, 24)
    assert (receiver("1 Main").floors, receiver("The Ngatas").use) == (2, "marae")


def test_an_address_with_no_building_is_a_home_to_confirm_unless_it_is_a_gate(fetch, open_data):
    open_data.layers[server.ADDRESSES] += [town.address(400, 90, 61), town.address(450, 10, 71)]
    assert "1 address at the roadside" in fetch().summary["warnings"][0]
    assert receiver("61 Main").doubt == "unbuilt"
    open_data.layers[server.BUILDINGS].append(town.building(500, 395, 70, 407, 80))
    fetch()
    assert (receiver("61 Main").doubt, receiver("61 Main").building.source_id) == ("", "500")
    assert not Receiver.objects.filter(label__startswith="71 ").exists()


def test_every_page_is_read_and_a_busy_service_is_asked_again(fetch, open_data):
    replies = iter([None, None, error(429), Response(status=503), None, as_json(EMPTY | MORE)])
    open_data.page_rows, open_data.faults[server.BUILDINGS] = 4, lambda request: next(replies, None)
    assert fetch().summary["added"]["buildings"] == 25


EMPTY, MORE = {"type": "FeatureCollection", "features": []}, {"exceededTransferLimit": True}


def later_pages(reply):
    return lambda request: reply if request.args.get("resultOffset", "0") != "0" else None


@pytest.mark.parametrize(
    ("layer", "fault", "said"),
    [
        (server.BUILDINGS, lambda request: error(400), "Building Outlines answered with error 400 (Unable to"),
        (server.ADDRESSES, later_pages(error(429)), "Addresses answered with error 429"),
        (server.ADDRESSES, later_pages(as_json(EMPTY)), "Addresses sent only 10 of its 25 records"),
        (server.ADDRESSES, later_pages(as_json(EMPTY | MORE)), "Addresses sent only 10 of its 25 records"),
        (server.BUILDINGS, later_pages(Response('{"features": [{"ty')), "Outlines sent a reply that could not be read"),
        (server.ROADS, lambda request: Response("<html>Sign in", 500), "Roads answered with error 500"),
        (server.ROADS, lambda request: as_json({}), "Roads sent a reply that could not be read"),
    ],
)
def test_a_failed_or_partial_reply_saves_nothing_and_names_the_service(fetch, open_data, layer, fault, said):
    open_data.page_rows, open_data.faults[layer] = 10, fault
    run = fetch()
    assert run.status == "failed" and said in run.error
    assert not any(held().values()) and len(open_data.requests) < 20


@pytest.mark.parametrize(
    "extra", [server.FACILITIES, server.CARRIAGEWAYS, server.SPEED_LIMITS, server.GROUND, server.SURFACE]
)
def test_a_missing_extra_is_a_warning_and_undoes_nothing(fetch, open_data, extra):
    open_data.faults[extra] = lambda request: Response(status=404)
    assert len(fetch().summary["warnings"]) == 1 and Receiver.objects.count() == 24
    open_data.faults.clear()
    fetch()
    assert (receiver("5 Main").floors, receiver("Tauira School").doubt) == (2, "")
    assert sorted(Highway.objects.active().values_list("speed_kmh", flat=True)) == [50, 50, 100, 100]
    before = held()
    open_data.faults[extra] = lambda request: Response(status=404)
    fetch()
    assert held() == before


def test_elevation_that_breaks_off_is_not_saved_in_part(fetch, open_data):
    rough = np.random.default_rng(1).uniform(20, 30, (1400, 1400))
    open_data.put_heights(server.GROUND, EAST - 700, NORTH + 700, rough)
    open_data.faults[server.GROUND] = lambda request: None if request.range.ranges[0][0] == 0 else Response(status=500)
    assert "DEM answered with error 500" in fetch().summary["warnings"][0]
    assert not Terrain.objects.exists()


def test_traffic_falls_back_on_a_count_site_and_an_ended_limit_is_ignored(fetch, open_data, project):
    for _, own in open_data.layers[server.CARRIAGEWAYS]:
        own.update(trafficADTEst=None, trafficADTCount=0, loadingPcHeavy=None)
    open_data.layers[server.SPEED_LIMITS] += [
        town.speed_limit(30, -400, -9, 400, 9, speedLimitZoneEndDate=1_650_000_000_000),
        town.speed_limit(80, 100, -50, 120, 50),
    ]
    fetch()
    traffic = traffic_near(project, WORK)
    assert (traffic.aadt, traffic.heavy_pct, traffic.speed_kmh) == (9000, 14, 50)


def test_jobs_far_apart_each_keep_their_own_terrain(fetch, project):
    fetch(town.point(-500, 0), 50)
    fetch(town.point(500, 0), 50)
    for x, height in ((-500, 15), (500, 25)):
        grid = current_grid(project, town.point(x, 0).bounds)
        assert grid.sample([(EAST + x, NORTH)]) == pytest.approx([height], abs=0.02)
    both = current_grid(project, box(-550, -50, 550, 50).bounds)
    assert both.sample([(EAST - 500, NORTH), (EAST + 500, NORTH)]) == pytest.approx([15, 25], abs=0.02)


def test_a_place_that_is_already_here_is_not_fetched_again(fetch, project, staff):
    assert services.ensure_surroundings(project, WORK, staff).is_complete
    assert services.ensure_surroundings(project, town.point(100, 10), staff) is None


def test_the_limit_on_area_is_stated(api, staff, project, open_data):
    asked = {"geometry": mapping(town.point(0, 0)), "radius_m": 5000}
    response = api(staff).post(f"/api/v1/projects/{project.pk}/open-data/", asked)
    assert response.status_code == 400 and "limit is 50 km²" in response.json()["radius_m"][0]
    assert open_data.requests == []
