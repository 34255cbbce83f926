"""Points generated requests at the demo's records. With random ids they would all stop at "not found"."""

import schemathesis

LINKS = {"project", "activity", "scenario", "receiver", "schedule", "work_area", "alignment", "target", "section"}
# These would end the caller's access, or make the whole project read-only.
SPARED = {("DELETE", "/api/v1/tokens/{id}/"), ("DELETE", "/api/v1/projects/{id}/")}


@schemathesis.hook
def before_call(context, case, kwargs):
    if "id" in (case.path_parameters or {}):
        case.path_parameters["id"] = 2 if (case.method.upper(), case.path) in SPARED else 1
    for part in (case.query, case.body):
        if isinstance(part, dict):
            # Very large numbers are left alone: they find overflows.
            part.update(
                {name: 1 for name in LINKS & part.keys() if type(part[name]) is int and abs(part[name]) < 2**40}
            )
