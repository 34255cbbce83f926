"""One ray's terms, band by band."""

from dataclasses import dataclass

import numpy as np

from construction.methods.iso9613.equations import divergence_db
from construction.methods.iso9613.kernel.layout import LEFT, RIGHT, TOP, Model, Scratch

TERMS = {
    "Level in each band": "Lw + gain − (Adiv + Aatm + Agr + Abar)",
    "Divergence, Adiv": "20 lg d + 11",
    "Air, Aatm": "α d / 1000",
    "Ground, Agr": "As + Am + Ar; or, by the alternative method, 4.8 − (2 hm / d)(17 + 300 / d)",
    "Diffraction, Dz": "10 lg(3 + (20 / λ) C3 z Kmet), at most 20 dB over one edge and 25 dB over more",
    "Screening, Abar": "The energy sum of Dz − Agr over the top, and Dz round each side",
}


@dataclass(frozen=True)
class Way:
    """Over the top or round a side. The standard calls these dss, e, dsr and z, which is negative under a clear ray."""

    first_m: float
    between_m: float
    last_m: float
    difference_m: float
    corners: list[tuple[float, float]]
    """Over the top: distance in plan and elevation. Round a side: distance along the ray and out from it."""


@dataclass(frozen=True)
class Ray:
    """The direct ray or a reflection. In each band, level = sound power + `gain_db` − the four attenuations."""

    plan_m: float
    distance_m: float
    ground_factors: tuple[float, float, float]
    """In the source's, the middle and the receiver's region."""
    reflected_at: tuple[float, float] | None
    gain_db: list[float | None]
    """The alternative method's ground reflection, and a wall's absorption. None in a band that is not reflected."""
    divergence_db: float
    air_db: list[float]
    ground_db: list[float]
    screening_db: list[float]
    kmet: float
    top: Way | None
    left: Way | None
    right: Way | None
    over_terrain: bool


def rays_in(model: Model, scratch: Scratch, count: int) -> list[Ray]:
    """What the kernel left in its scratch, with the direct ray first."""
    return [_ray(model, scratch, slot) for slot in range(count)]


def _way(scratch: Scratch, slot: int, which: int) -> Way | None:
    way = scratch.ways[slot, which]
    if not way["edges"]:
        return None
    has_route = slot == 0 and way["difference_m"] > 0 and way["edges"] > 0
    corners = dict.fromkeys((x, y) for x, y in scratch.routes[which, : way["edges"] if has_route else 0].tolist())
    first, between, last, difference = (float(way[f"{name}_m"]) for name in ("first", "between", "last", "difference"))
    return Way(first, between, last, difference, list(corners))


def _ray(model: Model, scratch: Scratch, slot: int) -> Ray:
    path = scratch.paths[slot]
    gains = np.full(8, 10 ** (path["gain_db"] / 10))
    if slot:
        gains *= model.screens.screens[path["reflector"]]["reflected"] * (path["arriving"] > 0)
    top = _way(scratch, slot, TOP)
    return Ray(
        plan_m=float(path["plan_m"]),
        distance_m=float(path["distance_m"]),
        ground_factors=(float(path["source_factor"]), float(path["middle_factor"]), float(path["receiver_factor"])),
        reflected_at=(float(path["reflection_x"]), float(path["reflection_y"])) if slot else None,
        gain_db=[float(10 * np.log10(gain)) if gain else None for gain in gains],
        divergence_db=divergence_db(float(path["distance_m"])),
        air_db=(model.air_db_per_m * path["distance_m"]).tolist(),
        ground_db=path["ground_db"].tolist(),
        screening_db=(10 * np.log10(1 / path["screened"])).tolist(),
        kmet=float(path["kmet"]),
        top=top,
        left=_way(scratch, slot, LEFT),
        right=_way(scratch, slot, RIGHT),
        over_terrain=bool(top and path["screen"] < 0),
    )
