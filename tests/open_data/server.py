"""LINZ's and NZTA's feature layers, the elevation bucket and a tile server, on loopback."""

import io
import json
import re
import sqlite3
import threading
from contextlib import closing
from functools import cache
from pathlib import Path

import numpy as np
import rasterio
import shapely
from PIL import Image
from shapely.geometry import mapping
from werkzeug import Request, Response
from werkzeug.serving import WSGIRequestHandler, make_server
from werkzeug.utils import send_file

from assessments.methods.squares import sheets_over

BUILDINGS, ADDRESSES = "LINZ_NZ_Building_Outlines", "LINZ_NZ_Addresses"
ROADS, FACILITIES = "LINZ_NZ_Addresses_Roads", "LINZ_NZ_Facilities"
CARRIAGEWAYS, COUNTS = "GEO_MASTER_GIS_Carriageway", "Assets_SHTrafficMonitoringSites"
SPEED_LIMITS = "SpeedLimitZoneFull__View"
GROUND, SURFACE = "dem_1m", "dsm_1m"


def as_json(body, status=200):
    return Response(json.dumps(body), status, content_type="application/json")


def error(code, message="Unable to complete operation."):
    """As ArcGIS sends one: inside a 200."""
    return as_json({"error": {"code": code, "message": message, "details": []}})


class QuietHandler(WSGIRequestHandler):
    def log(self, *_):
        pass


class StandIn:
    """`layers[name]` lists (shape, properties). `faults[name]` takes a request, and may answer in its place."""

    def __init__(self, folder):
        self.folder, self.layers, self.faults, self.requests, self.page_rows = Path(folder), {}, {}, [], 2000
        self._server = make_server("127.0.0.1", 0, self._application, threaded=True, request_handler=QuietHandler)
        self.url = f"http://127.0.0.1:{self._server.port}"
        self.urls = {name: f"{self.url}/{name}/arcgis/rest/services" for name in ("linz", "nzta")}
        self.urls |= {name: f"{self.url}/{name}" for name in ("elevation", "tiles")}

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def put_heights(self, model, west, north, heights):
        """Files 1 m cells as LINZ does, under each sheet that they reach."""
        rows, columns = heights.shape
        extent = shapely.box(west, north - rows, west + columns, north)
        for name, sheet in sheets_over(extent.buffer(-0.5)).items():
            left, bottom, right, top = map(int, sheet.intersection(extent).bounds)
            own = np.nan_to_num(heights[north - top : north - bottom, left - west : right - west], nan=-9999)
            place = {"crs": "EPSG:2193", "transform": rasterio.Affine(1, 0, left, 0, -1, top), "nodata": -9999}
            packing = {"compress": "lerc", "max_z_error": 0.001, "blocksize": 512, "dtype": "float32"}
            with rasterio.open(self.sheet(model, name), "w", "COG", *own.shape[::-1], 1, **place, **packing) as file:
                file.write(own.astype("float32"), 1)

    def sheet(self, model, name):
        return self.folder / f"{model}-{name}.tiff"

    def _application(self, environ, start_response):
        request = Request(environ)
        self.requests.append(request)
        name = next((part for part in request.path.split("/") if part in self.faults), None)
        return ((name and self.faults[name](request)) or self.answer(request))(environ, start_response)

    def answer(self, request):
        if found := re.fullmatch(r"/elevation/new-zealand/new-zealand/(\w+)/2193/(\w+)\.tiff", request.path):
            file = self.sheet(*found.groups())
            return send_file(file, request.environ, conditional=True) if file.exists() else Response(status=403)
        if request.path.startswith("/tiles/"):
            return Response(_tile(), content_type="image/png")
        found = re.fullmatch(r"/\w+/arcgis/rest/services/(\w+)/FeatureServer/0(/query)?", request.path)
        if not found or found[1] not in self.layers:
            return error(400, "Invalid URL")
        rows = [(shape, {"OBJECTID": number, **own}) for number, (shape, own) in enumerate(self.layers[found[1]], 1)]
        names = list({name: None for _, own in rows for name in own})
        return self._query(rows, names, request.args) if found[2] else as_json({"fields": [{"name": n} for n in names]})

    def _query(self, rows, names, asked):
        try:
            rows = _where(rows, names, asked["where"])
        except sqlite3.Error:
            return error(400)
        if rows and "geometry" in asked:
            inside = shapely.intersects(shapely.box(*map(float, asked["geometry"].split(","))), [r[0] for r in rows])
            rows = [row for row, is_inside in zip(rows, inside, strict=True) if is_inside]
        if asked.get("returnCountOnly") == "true":
            return as_json({"count": len(rows)})
        start = int(asked.get("resultOffset", 0))
        stop = start + min(self.page_rows, int(asked.get("resultRecordCount", self.page_rows)))
        features = [
            {"type": "Feature", "geometry": mapping(shape), "properties": own} for shape, own in rows[start:stop]
        ]
        more = {"properties": {"exceededTransferLimit": True}} if stop < len(rows) else {}
        return as_json({"type": "FeatureCollection", "features": features, **more})


def _where(rows, names, condition):
    if condition == "1=1" or not rows:
        return rows
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute(f"CREATE TABLE layer ({', '.join(names)})")
        values = [[own.get(name) for name in names] for _, own in rows]
        database.executemany(f"INSERT INTO layer VALUES ({', '.join('?' * len(names))})", values)
        return [rows[number - 1] for (number,) in database.execute(f"SELECT rowid FROM layer WHERE {condition}")]


@cache
def _tile():
    image = io.BytesIO()
    Image.new("RGB", (256, 256), "#eef0e6").save(image, "PNG")
    return image.getvalue()
