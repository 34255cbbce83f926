import json

from django.http import HttpResponse

from assessments.maps.layers import Map


def map_json(map_: Map) -> HttpResponse:
    """The answer to another map's `url`."""
    return HttpResponse(json.dumps(map_.data(), separators=(",", ":"), check_circular=False), "application/json")
