from surfaces.corrections.models import LoadedSet, MeasuredCorrection
from tests.access.rule import ADMINISTRATORS, SIGNED_IN, STAFF, Rule, register_api, register_pages


def built_in(demo):
    return {"key": "nz-2014"}


def loaded(demo):
    rows = [{"label": "SMA-10", "car_db": 0}]
    return {"key": LoadedSet.objects.create(title="Test", source="Made up", status="superseded", rows=rows).key}


RULES = {
    **{f"corrections:{name}": Rule(SIGNED_IN) for name in ("catalogue", "chart", "export", "calculator", "sets")},
    **{f"api:{name}": Rule(SIGNED_IN) for name in ("surfaces-list", "surfaces-export", "correction-sets-list")},
    **{f"corrections:{name}": Rule(SIGNED_IN, arguments=built_in) for name in ("set", "set-export")},
    **{
        f"api:correction-sets-{name}": Rule(SIGNED_IN, arguments=built_in)
        for name in ("detail", "export", "correction")
    },
    **{f"corrections:{name}": Rule(ADMINISTRATORS, arguments=loaded) for name in ("withdraw", "reinstate")},
    **{f"api:correction-sets-{name}": Rule(ADMINISTRATORS, arguments=loaded) for name in ("withdraw", "reinstate")},
    **register_pages("measured-corrections", MeasuredCorrection, write=STAFF),
    **register_api("measured-corrections", MeasuredCorrection, write=STAFF),
}
