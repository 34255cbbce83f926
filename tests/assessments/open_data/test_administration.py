import numpy as np
from django.urls import reverse
from shapely.geometry import mapping

from assessments.open_data import services
from assessments.site.models import Building
from tests.open_data import server, town

API = "/api/v1/open-data-services/"


def test_nothing_is_contacted_until_an_administrator_switches_it_on(open_data_off, api, web, administrator, project):
    client, page = web(administrator), reverse("site:page", args=[project.pk])
    asked = {"geometry": mapping(town.point(0, 0))}
    assert api(administrator).post(f"/api/v1/projects/{project.pk}/open-data/", asked).status_code == 409
    assert api(administrator).post(f"{API}test/").status_code == 400
    assert "switches open data on" in services.search(town.ADDRESS).notes[0]
    assert services.search("Ōtaki").places and not services.ensure_surroundings(project, town.point(0, 0), None)
    assert "Switch on open data" in client.get(page).text and "data-basemap" not in client.get(page).text
    assert open_data_off.requests == []

    shown = client.post(reverse("open-data:switch"), {"on": "1", "next": page}, follow=True)
    assert "OpenStreetMap contributors" in shown.text and open_data_off.url in shown["Content-Security-Policy"]
    assert services.search(town.ADDRESS).places
    client.post(reverse("open-data:switch"))
    assert "data-basemap" not in client.get(page).text


def test_the_server_s_setting_overrules_the_switch(open_data_off, api, web, administrator, project, settings):
    api(administrator).put(f"{API}switch/", {"on": True})
    settings.OPEN_DATA = "off"
    assert api(administrator).put(f"{API}switch/", {"on": True}).status_code == 409
    assert not services.is_on()
    assert "Switch on" not in web(administrator).get(reverse("site:page", args=[project.pk])).text


def test_a_renamed_layer_and_field_are_found_by_the_test_and_corrected(open_data, web, api, administrator, project):
    for model in (server.GROUND, server.SURFACE):
        open_data.put_heights(model, 1_565_900, 5_181_100, np.zeros((200, 200)))
    assert not any(api(administrator).post(f"{API}test/").json()["faults"].values())
    renamed = open_data.layers["Outlines_v2"] = open_data.layers.pop(server.BUILDINGS)
    for _, own in renamed:
        own["outline_id"] = own.pop("building_id")
    client, form = web(administrator), reverse("open-data:correct", args=["buildings"])
    assert "Invalid URL" in client.post(reverse("open-data:services")).text

    address = f"{open_data.urls['linz']}/Outlines_v2/FeatureServer/0"
    client.post(form, {"address": address})
    assert "no field called building_id" in client.post(reverse("open-data:services")).text
    assert "no field called building_id" in services.start_fetch(project, town.point(0, 0), None).error
    assert "fields.id" in client.post(form, {"address": address, "fields.id": "a b"}).context["form"].errors
    assert api(administrator).put(f"{API}buildings/", {"address": "outlines"}).status_code == 400
    api(administrator).put(f"{API}buildings/", {"address": address, "field_names": {"id": "outline_id"}})
    assert services.start_fetch(project, town.point(0, 0), None).is_complete and Building.objects.exists()
