"""Works out which coordinate system a file uses, and converts to NZTM."""

import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from assessments.methods.places import NZTM, WGS84, in_new_zealand
from assessments.parsing.cells import Unreadable, quoted
from assessments.parsing.result import Option, Reading

Points = NDArray[np.float64]

_NAMED = {
    "nztm": NZTM,
    "nzmg": "EPSG:27200",
    "new zealand map grid": "EPSG:27200",
    "nzgd ?(19)?49": "EPSG:4272",
    "wgs ?84|crs84": WGS84,
}
_CIRCUITS_2000 = range(2105, 2133)

LATITUDES = Option("latitudes", "Have the latitudes lost their minus signs?", {"south": "Yes: they are all south"})


def crs_named_in(text: str) -> str:
    """The coordinate system that a heading or title names, if any."""
    for code in re.findall(r"epsg[ :_]*(\d{4,5})", text, re.IGNORECASE):
        if not _is_height_datum(code):
            return f"EPSG:{code}"
    return next((crs for name, crs in _NAMED.items() if re.search(name, text, re.IGNORECASE)), "")


def _is_height_datum(code: str) -> bool:
    try:
        crs = CRS.from_epsg(code)
    except ProjError:
        return False
    return crs.is_vertical and not crs.is_compound


def _without_heights(wkt: str) -> str:
    """The first system inside a compound one, or before ESRI's VERTCS."""
    inner = re.sub(r'^(COMPD_CS|COMPOUNDCRS)\["[^"]*",\s*', "", wkt)
    depth = 0
    for mark in re.finditer(r'"[^"]*"|[][]', inner):
        depth += {"[": 1, "]": -1}.get(mark[0], 0)
        if depth == 0:
            return inner[: mark.end()]
    return inner


def crs_option() -> Option:
    codes = (2193, 4326, 27200, 3857, *_CIRCUITS_2000)
    return Option(
        "crs", "Which coordinate system is it in?", {f"EPSG:{code}": CRS.from_epsg(code).name for code in codes}
    )


def _known_crs(declared: str) -> CRS:
    """Only codes and plain definitions are accepted, because PROJ strings can name files to open."""
    try:
        if re.match(r"[A-Z_]+\[", declared):
            wkt = _without_heights(declared)
            if re.search("PARAMETERFILE|EXTENSION|PROJ4|PROJ-|PROJ ", wkt, re.IGNORECASE):
                raise ProjError("It names a file.")
            return CRS.from_wkt(wkt).to_2d()
        # A height datum may follow the grid, as in EPSG:2193+7839.
        codes = re.findall(r"(?:^(?=[\d+ ]+$)|EPSG(?:[:/][\d.]{1,7}(?=[:/]))?\W+)(\d{4,5})\b", declared, re.IGNORECASE)
        if grids := [code for code in codes if not _is_height_datum(code)]:
            return CRS.from_epsg(grids[0]).to_2d()
        return CRS.from_user_input(crs_named_in(declared) or {"nzgd2000": NZTM}[declared.lower().replace(" ", "")])
    except (ProjError, KeyError):
        raise Unreadable(f"The coordinate system {quoted(declared)} is not known. Export the file in NZTM.") from None


def _converter(crs: CRS) -> Callable[[Points], Points]:
    try:
        transformer = Transformer.from_crs(crs, NZTM, always_xy=True)
    except ProjError:
        raise Unreadable(f"The coordinate system “{crs.name}” cannot be converted. Export the file in NZTM.") from None
    return lambda points: np.column_stack(transformer.transform(points[:, 0].tolist(), points[:, 1].tolist()))


def to_nztm(points: Points, declared: str, reading: Reading) -> Points:
    """Convert points, in whichever order their axes are. Those that cannot be placed in New Zealand become NaN."""
    points = _with_minus_signs(points, reading)
    in_degrees = (np.abs(points) <= 360).all(axis=1)
    answer = reading.option(crs_option()) if "crs" in reading.choices.options else ""
    crs = _known_crs(answer or declared) if answer or declared else None
    result = np.full(points.shape, np.nan)
    # Degrees and metres cannot be mistaken for each other in New Zealand, whatever the file says.
    for chosen, geographic, usual in ((in_degrees, True, WGS84), (~in_degrees, False, NZTM)):
        if chosen.any():
            fits = crs is not None and crs.is_geographic == geographic
            result[chosen] = _convert(points[chosen], crs if crs and fits else CRS(usual), reading)
            if not fits and not geographic:
                reading.note("assumed", "Coordinates in metres were read as NZTM2000.")
    if np.isnan(result).any():
        reading.option(crs_option())
    return result


def _with_minus_signs(points: Points, reading: Reading) -> Points:
    northern = (points > 33) & (points < 48) & (points[:, ::-1] > 165) & (points[:, ::-1] < 180)
    if not (northern.any() and reading.option(LATITUDES)):
        return points
    reading.note("converted", "Latitudes with no minus sign were read as south of the equator, as you said.")
    return np.where(northern, -points, points)


def _convert(points: Points, crs: CRS, reading: Reading) -> Points:
    is_nztm = crs.equals(NZTM, ignore_axis_order=True)
    convert = (lambda same: same.copy()) if is_nztm else _converter(crs)
    if not is_nztm:
        reading.note("converted", f"Places were converted from {crs.name} to NZTM2000.")
    if crs.datum and "1949" in crs.datum.name:
        said = "Places on the 1949 datum, as NZMG's are, can be a few metres out once converted."
        reading.note("warning", f"{said} Check them on the map, or export the file in NZTM.")
    result = convert(points)
    outside = ~in_new_zealand(result)
    if outside.any():
        swapped = convert(points[outside, ::-1])
        # In a local grid the two axes are alike, so swapping them proves nothing.
        mended = in_new_zealand(swapped) & (is_nztm or crs.is_geographic)
        result[outside] = np.where(mended[:, None], swapped, np.nan)
        if mended.any():
            reading.note("converted", "Coordinates were in the opposite order, and were swapped to lie in New Zealand.")
    return result


def why_outside(x: float, y: float) -> str:
    said = f"The place ({x:.10g}, {y:.10g}) is outside New Zealand."
    if 33 < min(x, y) < 48 and 165 < max(x, y) < 180:
        return f"{said} The latitude may have lost its minus sign: it should be like -{min(x, y):g}."
    if abs(x) <= 360 and abs(y) <= 360:
        return f"{said} Check the latitude (-34 to -48) and longitude (166 to 179), or the coordinate system."
    if 2e6 < min(x, y) < 3.1e6 and 5.2e6 < max(x, y) < 6.9e6:
        return f"{said} The easting and northing look like the old NZ Map Grid (NZMG): choose the coordinate system."
    return f"{said} Check the easting and northing, or choose the coordinate system if it is not NZTM."
