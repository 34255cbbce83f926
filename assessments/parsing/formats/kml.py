"""KML placemarks. Network links and entities are never followed."""

import html
import re
from collections.abc import Iterator
from xml.etree import ElementTree

import shapely
from shapely.errors import ShapelyError

from assessments.methods.places import WGS84
from assessments.parsing import limits
from assessments.parsing.cells import Unreadable
from assessments.parsing.formats.sheet import Sheet, feature_sheet

# ArcGIS writes a placemark's attributes as a two-column table in its description.
_TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<>]*)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>", re.IGNORECASE)
_PREFIX = re.compile(r"<([A-Za-z]\w*):\w|\s([A-Za-z]\w*):\w+ ?= ?[\"']", re.ASCII)
_LOOSE_AMPERSAND = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos|#\w+);)(?:\w{1,30};)?", re.DOTALL)
_VERTEX = re.compile(r", ?[-\d][\d.]*+(?:, ?[-\d][\d.]*+)?")


def kml_sheets(text: str) -> list[Sheet]:
    if "<!ENTITY" in text:
        raise Unreadable("The KML defines XML entities, which are not allowed. Export it again.")
    if text.count(",") > limits.VERTICES:
        limits.refuse_more_than(limits.VERTICES, _VERTEX.finditer(text), limits.too_many_vertices())
    if text.count("Placemark") > 2 * limits.ROWS:
        raise limits.too_many_features()
    try:
        root = ElementTree.fromstring(_with_prefixes_declared(_with_ampersands_escaped(text.strip())))
        placemarks = root.findall(".//{*}Placemark")
        geometries = [shapely.GeometryCollection(list(_parts(placemark))) for placemark in placemarks]
    except (ElementTree.ParseError, ShapelyError, ValueError, IndexError):
        raise Unreadable("The KML is damaged or cut short. Export it again.") from None
    if not placemarks and root.find(".//{*}NetworkLink") is not None:
        raise Unreadable("The KML only links to other files, and links are not followed. Save the places themselves.")
    folders = {
        placemark: {"Folder": name}
        for folder in root.iterfind(".//{*}Folder")
        if (name := folder.findtext("{*}name"))
        for placemark in folder.iterfind("{*}Placemark")
    }
    properties = [_properties(placemark) | folders.get(placemark, {}) for placemark in placemarks]
    return [feature_sheet("", properties, geometries, WGS84)]


def _with_ampersands_escaped(text: str) -> str:
    """Spreadsheet macros write "Smith & Sons" and "&nbsp;" as they stand."""

    def escaped(found: re.Match[str]) -> str:
        return found[0] if found[0].startswith("<") else html.escape(html.unescape(found[0]))

    return _LOOSE_AMPERSAND.sub(escaped, text) if "&" in text else text


def _with_prefixes_declared(text: str) -> str:
    """ArcGIS and others use prefixes such as xsi: without declaring them, which Google Earth overlooks."""
    root = re.search(r"<(\w+:)?kml\b([^>]*)", text)
    if not root:
        return text
    used = {tag or attribute for tag, attribute in _PREFIX.findall(text)}
    undeclared = sorted(used - {"xml", "xmlns", *re.findall(r"xmlns:(\w+)", root[2])})
    declarations = "".join(f' xmlns:{prefix}="urn:{prefix}"' for prefix in undeclared)
    return text[: root.start(2)] + declarations + text[root.start(2) :]


def _properties(placemark: ElementTree.Element) -> dict[str, str]:
    description = placemark.findtext("{*}description", "")
    found = {
        html.unescape(name): html.unescape(value).replace("<Null>", "")
        for name, value in _TABLE_ROW.findall(description)
    }
    found |= {data.get("name", ""): data.findtext("{*}value", "") for data in placemark.iterfind(".//{*}Data")}
    found |= {data.get("name", ""): data.text or "" for data in placemark.iterfind(".//{*}SimpleData")}
    own = {"name": placemark.findtext("{*}name"), "description": "" if "<" in description else description}
    taken = {name.lower() for name in found}
    return {name: value for name, value in own.items() if value and name not in taken} | found


def _parts(placemark: ElementTree.Element) -> Iterator[shapely.Geometry]:
    for point in placemark.iterfind(".//{*}Point"):
        yield from map(shapely.Point, _coordinates(point))
    for line in (*placemark.iterfind(".//{*}LineString"), *placemark.iterfind("{*}LinearRing")):
        yield shapely.LineString(_coordinates(line))
    for polygon in placemark.iterfind(".//{*}Polygon"):
        holes = [_coordinates(ring) for ring in polygon.iterfind("{*}innerBoundaryIs/{*}LinearRing")]
        for ring in polygon.iterfind("{*}outerBoundaryIs/{*}LinearRing"):
            yield shapely.Polygon(_coordinates(ring), holes)


def _coordinates(element: ElementTree.Element) -> list[tuple[float, float]]:
    text = " ".join(element.findtext("{*}coordinates", "").split()).replace(", ", ",").replace(" ,", ",")
    return [(float(parts[0]), float(parts[1])) for parts in (point.split(",") for point in text.split())]
