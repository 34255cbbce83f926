"""Queries to an ArcGIS feature layer. A reply is whole, or it is an error."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry import shape as from_mapping

from assessments.methods.shapes import ShapeError, nztm_points
from assessments.methods.squares import squares_over
from assessments.open_data.catalogue import Service
from assessments.open_data.web import Client, ServiceError, refusal

PAGE_ROWS = 2000
MOST_ROWS = 100_000
_MOST_BARREN_PAGES = 5
_SQUARE_M = 2000
_UNREADABLE = "sent a reply that could not be read"

Json = Mapping[str, object]


@dataclass(frozen=True)
class Row:
    shape: shapely.Geometry
    """In NZTM."""
    values: Json
    """By the catalogue's names."""

    def text(self, name: str) -> str:
        value = self.values.get(name)
        return "" if value is None else " ".join(str(value).replace("\0", "").split())

    def number(self, name: str, low: float = -math.inf, high: float = math.inf) -> float | None:
        """None if it is missing or out of range."""
        try:
            value = float(self.text(name))
        except ValueError:
            return None
        return value if math.isfinite(value) and low <= value <= high else None


def quoted(text: str) -> str:
    """As an SQL string."""
    return "'" + text.replace("'", "''") + "'"


class FeatureLayer:
    def __init__(self, client: Client, service: Service) -> None:
        self.client, self.service = client, service

    def field_names(self) -> set[str]:
        return {str(field.get("name")) for field in self._list(self._ask("", {"f": "json"}), "fields")}

    def starting(self, name: str, pattern: str) -> str:
        """A condition that a field starts with `pattern`, in which _ is any letter."""
        return f"UPPER({self.service.fields[name]}) LIKE {quoted(pattern.upper().replace('%', '') + '%')}"

    def some(self, where: str, most: int = 1000) -> list[Row]:
        """Only the first page, which is enough for a search."""
        reply = self._ask("/query", {"where": where} | _page(0, most))
        return self._rows(self._list(reply, "features"))

    def where(self, where: str) -> list[Row]:
        return self._rows(list(self._every({"where": where}).values()))

    def around(self, area: shapely.Geometry) -> list[Row]:
        """All that touches `area`, and some that is only near it."""
        found: dict[str, Json] = {}
        for envelope in _envelopes(area):
            found |= self._every({"where": "1=1"} | envelope)
        return self._rows(list(found.values()))

    def _every(self, query: dict[str, str]) -> dict[str, Json]:
        count = self._ask("/query", query | {"returnCountOnly": "true", "f": "json"}).get("count")
        expected = count if isinstance(count, int) else 0
        query = query | {"orderByFields": self.service.fields["row"]}
        found: dict[str, Json] = {}
        offset = barren = 0
        while barren < _MOST_BARREN_PAGES:
            if max(expected, len(found)) > MOST_ROWS:
                raise ServiceError(self.service, f"has more than {MOST_ROWS:,} records there. Choose a smaller area")
            reply = self._ask("/query", query | _page(offset, PAGE_ROWS))
            page, before, has_more = self._list(reply, "features"), len(found), _has_more(reply)
            found |= {self._identity(feature): feature for feature in page}
            if not has_more and (len(found) >= expected or not page):
                break
            barren = 0 if len(found) > before else barren + 1
            # An empty page that promises more is asked for again before it is passed over.
            offset += len(page) or (PAGE_ROWS if barren > 1 else 0)
        if len(found) < expected:
            raise ServiceError(self.service, f"sent only {len(found):,} of its {expected:,} records")
        if has_more and not isinstance(count, int):
            raise ServiceError(self.service, "sent only some of its records")
        return found

    def _ask(self, path: str, query: Mapping[str, str]) -> Json:
        def ask() -> Json:
            reply = self.client.get(self.service, path, query)
            if reply.status != 200:
                raise refusal(self.service, reply.status)
            try:
                answer = json.loads(reply.body)
            except (ValueError, RecursionError):
                answer = None
            if not isinstance(answer, dict):
                raise ServiceError(self.service, _UNREADABLE, passing=True)
            if "error" in answer:
                error = _part(answer, "error")
                raise refusal(self.service, error.get("code", "unknown"), str(error.get("message") or ""))
            return answer

        return self.client.patiently(ask)

    def _list(self, reply: Json, name: str) -> list[Json]:
        found = reply.get(name)
        if not isinstance(found, list) or not all(isinstance(each, dict) for each in found):
            raise ServiceError(self.service, _UNREADABLE)
        return found

    def _identity(self, feature: Json) -> str:
        row = _part(feature, "properties").get(self.service.fields["row"], feature.get("id"))
        return json.dumps(feature if row is None else row)

    def _rows(self, features: list[Json]) -> list[Row]:
        features = [feature for feature in features if feature.get("geometry")]
        if not features:
            return []
        given = {name.lower(): name for feature in features for name in _part(feature, "properties")}
        names = {ours: given[theirs.lower()] for ours, theirs in self.service.fields.items() if theirs.lower() in given}
        if missing := [self.service.fields[name] for name in self.service.needed if name not in names]:
            raise ServiceError(self.service, f"has no field called {missing[0]}. An administrator can correct its name")
        try:
            # Degrees are converted, in case the service ignored the coordinate system that was asked for.
            shapes = shapely.transform(np.array([from_mapping(each["geometry"]) for each in features]), nztm_points)
        except ShapeError:
            raise ServiceError(self.service, "sent places that are not in New Zealand") from None
        except (shapely.errors.ShapelyError, AttributeError, LookupError, TypeError, ValueError):
            raise ServiceError(self.service, "sent shapes that could not be read") from None
        shapes = shapely.make_valid(shapes, method="structure", keep_collapsed=False)
        return [
            Row(shape, {ours: _part(feature, "properties").get(theirs) for ours, theirs in names.items()})
            for shape, feature in zip(shapes, features, strict=True)
            if not shape.is_empty
        ]


def _part(whole: Json, name: str) -> Json:
    part = whole.get(name)
    return part if isinstance(part, dict) else {}


def _has_more(reply: Json) -> bool:
    return bool(reply.get("exceededTransferLimit") or _part(reply, "properties").get("exceededTransferLimit"))


def _page(offset: int, rows: int) -> dict[str, str]:
    paging = {"resultOffset": str(offset), "resultRecordCount": str(rows)}
    return paging | {"outFields": "*", "returnGeometry": "true", "outSR": "2193", "f": "geojson"}


def _envelopes(area: shapely.Geometry) -> list[dict[str, str]]:
    """A long diagonal corridor is asked for in pieces, since one box around it would take in a city."""
    is_compact = area.envelope.area <= max(_SQUARE_M**2, 2 * area.area)
    pieces = [area] if is_compact else shapely.intersection(squares_over(area, _SQUARE_M), area)
    same = {"geometryType": "esriGeometryEnvelope", "inSR": "2193", "spatialRel": "esriSpatialRelIntersects"}
    return [same | {"geometry": ",".join(f"{edge:.1f}" for edge in piece.bounds)} for piece in pieces]
