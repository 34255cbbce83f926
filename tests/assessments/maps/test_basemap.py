import pytest
from django.urls import reverse

API = "/api/v1/maps/background/"
FORM = {"enabled": "on", "provider": "xyz", "name": "Streets", "max_zoom": 18}


def policy(client, project, route):
    return client.get(reverse(route, args=[project.pk]))["Content-Security-Policy"]


def test_only_pages_with_a_map_may_load_the_chosen_tiles(web, administrator, project):
    client = web(administrator)
    assert "tiles.example.test" not in policy(client, project, "receivers:list")
    client.post(reverse("basemap"), FORM | {"url": "https://{s}.tiles.example.test/{z}/{x}/{y}.png"})
    assert "https://*.tiles.example.test" in policy(client, project, "receivers:list")
    assert "tiles.example.test" not in policy(client, project, "contacts:list")


def test_linz_needs_a_key_and_can_be_switched_off(api, web, administrator, project):
    assert "api_key" in api(administrator).patch(API, {"enabled": True}).json()
    assert api(administrator).patch(API, {"enabled": True, "api_key": "made-up"}).status_code == 200
    assert "basemaps.linz.govt.nz" in policy(web(administrator), project, "receivers:list")
    page = web(administrator).get(reverse("receivers:list", args=[project.pk])).text
    assert "Imagery Basemap contributors" in page and "linz-basemaps/data-attribution" in page and "90 days" in page
    api(administrator).patch(API, {"enabled": False})
    assert "linz" not in policy(web(administrator), project, "receivers:list")


@pytest.mark.parametrize(
    "url", ["tiles.example.test/{z}/{x}/{y}", "https://example.test/map.png", "https://a.test; b/{z}/{x}/{y}"]
)
def test_an_address_that_is_not_a_tile_layer_is_refused(web, administrator, url):
    assert "url" in web(administrator).post(reverse("basemap"), FORM | {"url": url}).context["form"].errors
