"""Each suggested fix, saved as a variant and run again, gives the level that it promised."""

from datetime import date

import pytest

from construction.advice import services
from construction.predictions import services as predictions
from tests.construction.advice.conftest import NIGHTS, PIT, YARD, homes

HAMMER = {"name": "Hammer", "lp10_db": 92, "lafmax10_db": 104, "source_height_m": 4, "kind": "piling"}
HAMMER |= {"vibration_source": "percussive-piling", "energy_j": 40_000, "toe_depth_m": 6, "kp": 3}
TRUCKS = {"name": "Trucks", "lp10_db": 84, "motion": "fast", "vehicles_per_hour": 60, "speed_kmh": 15}
BLAST = {"name": "Blast", "vibration_source": "blasting", "charge_kg": 20, "site_constant": 10}

JOBS = {
    "night paving": (YARD, ["Milling machine", {"name": "Hamm 3414", "quantity": 3}, TRUCKS], NIGHTS),
    "detailed": (YARD, ["Concrete saw", "20 t excavator", "Hamm 3414"], NIGHTS | {"method": "detailed"}),
    "piling": (PIT, [HAMMER, "Vibratory sheet piling"], {"use_site_screening": True}),
    "no map": (None, [{"name": "Chainsaw", "quantity": 2}, "20 t excavator"], NIGHTS),
    "blasting": (PIT, [BLAST, "Loader"], {}),
}


@pytest.mark.parametrize("name", JOBS)
def test_every_option_gives_what_it_promised(name, project, job, contractor):
    place, plant, fields = JOBS[name]
    homes(project, 45, 90, 180, mapped=place is not None)
    homes(project, 30, mapped=place is not None, floors=2)
    job(place, "Loader", name="Earlier work", start_date=date(2027, 2, 1), end_date=date(2027, 2, 26))
    activity = job(place, *plant, **fields)
    advice = services.current(activity)
    variants = [services.add_variant(activity, option.change, contractor) for option in advice.options]
    assert variants
    for variant, promised in [(activity, advice.now), *zip(variants, (o.effect for o in advice.options), strict=True)]:
        rerun = predictions.current(variant)
        worst = rerun.row(promised.worst_receiver)
        assert (worst.laeq_db, worst.limit_db) == (pytest.approx(promised.laeq_db, abs=0.001), promised.limit_db)
        over = {row.receiver_id for row in rerun.rows(only_over=True)}
        assert len(over) == promised.noise_over
        shaking = {row.receiver: row for row in rerun.shaking.rows({})} if rerun.vibration else {}
        over |= {pk for pk, row in shaking.items() if row.category > 0}
        assert over == {neighbour.receiver for neighbour in promised.still_over}
        at_worst = shaking.get(promised.worst_receiver)
        assert (at_worst.free_field_mm_s if at_worst else 0) == pytest.approx(promised.ppv_mm_s or 0, rel=1e-4)
