"""The catalogue of surfaces: each one's corrections side by side, with its cost, life and ageing."""

from contextlib import suppress
from dataclasses import dataclass

from pydantic import Field

from assessments.calculator_kit.spec import Input
from assessments.documents.spreadsheets import Sheet, workbook
from assessments.errors import InputError
from surfaces.methods import costs
from surfaces.methods.catalogue import COMMON_SURFACES, FAMILY_NAMES, ageing, ramm_code
from surfaces.methods.corrections import CorrectionSet
from surfaces.methods.names import parse_surface


class CatalogueTraffic(Input):
    heavy_pct: float = Field(10, title="Heavy vehicles (%)", ge=0, le=100)
    speed_kmh: float = Field(80, title="Speed (km/h)", ge=1, le=300)
    aadt: float = Field(15_000, title="Vehicles a day", ge=0, le=1_000_000)


@dataclass(frozen=True)
class Entry:
    surface: str
    kind: str
    ramm_code: str
    corrections_db: dict[str, float | None]
    urban_cost: float | None
    rural_cost: float | None
    life_years: int | None
    ageing: str


def entries(sets: list[CorrectionSet], traffic: CatalogueTraffic) -> list[Entry]:
    return [_entry(name, sets, traffic) for name in COMMON_SURFACES]


def _entry(name: str, sets: list[CorrectionSet], traffic: CatalogueTraffic) -> Entry:
    surface = parse_surface(name)
    return Entry(
        surface=name,
        kind=FAMILY_NAMES[surface.family],
        ramm_code=ramm_code(surface),
        corrections_db={each.key: _correction_db(each, name, traffic) for each in sets},
        urban_cost=costs.usual_cost(surface, "urban"),
        rural_cost=costs.usual_cost(surface, "rural"),
        life_years=costs.life_years(surface, traffic.aadt),
        ageing=ageing(surface),
    )


def _correction_db(corrections: CorrectionSet, name: str, traffic: CatalogueTraffic) -> float | None:
    with suppress(InputError):
        return corrections.correct(name, traffic.heavy_pct, traffic.speed_kmh).correction_db
    return None


def spreadsheet(sets: list[CorrectionSet], traffic: CatalogueTraffic) -> bytes:
    headings = ["Surface", "Kind", "RAMM code", *(f"{each.name}, dB" for each in sets)]
    headings += ["Relative cost, urban", "Relative cost, rural", "Life (years)", "Ageing"]
    rows = [
        [e.surface, e.kind, e.ramm_code, *e.corrections_db.values(), e.urban_cost, e.rural_cost, e.life_years, e.ageing]
        for e in entries(sets, traffic)
    ]
    basis = [[field.title, getattr(traffic, name)] for name, field in CatalogueTraffic.model_fields.items()]
    basis += [[each.label()["notice"], each.source] for each in sets]
    return workbook([Sheet("Surfaces", headings, rows), Sheet("Basis", ["Item", "Value or source"], basis)])


def set_spreadsheet(corrections: CorrectionSet) -> bytes:
    """Laid out as the upload template is, so that a set can be corrected and loaded again."""
    rows = [[row.label, row.car_db, row.truck_db, row.indicative] for row in corrections.rows]
    about = [
        [corrections.label()["notice"]],
        [corrections.source],
        [f"Add {corrections.offset_db:g} dB to each value."],
    ]
    return workbook(
        [
            Sheet("Corrections", ["Surface", "Cars (dB)", "Trucks (dB)", "Indicative"], rows),
            Sheet("About", ["About"], about),
        ]
    )
