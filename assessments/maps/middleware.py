from collections.abc import Callable
from typing import Any

from django.http import HttpRequest

from assessments.maps.models import Basemap


def allow_basemap(get_response: Callable[[HttpRequest], Any]) -> Callable[[HttpRequest], Any]:
    """Let a page that shows the basemap load images from its host, and from no other."""

    def middleware(request: HttpRequest) -> Any:
        response = get_response(request)
        is_page = not response.streaming and response.get("Content-Type", "").startswith("text/html")
        if is_page and b" data-basemap=" in response.content and (basemap := Basemap.in_use()):
            response._csp_update = {**getattr(response, "_csp_update", {}), "img-src": [basemap.origin]}
        return response

    return middleware
