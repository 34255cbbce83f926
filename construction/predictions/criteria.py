"""A project's noise limits, read from its records."""

from collections import defaultdict
from typing import Any

from assessments.projects.models import Project
from construction.methods.noise_criteria import Criteria
from construction.methods.prediction import frozen
from construction.predictions.models import AgreedLimit, NoiseRules


def rules_of(project: Project) -> NoiseRules:
    """The project's rules, or unsaved defaults."""
    return NoiseRules.objects.filter(project=project).first() or NoiseRules(project=project)


def agreed_limits(project: Project) -> Any:
    return AgreedLimit.objects.active().filter(project=project)


def criteria_json(project: Project) -> dict[str, Any]:
    rules, named = rules_of(project), defaultdict(list)
    links = AgreedLimit.receivers.through.objects.filter(agreedlimit__project=project).order_by("receiver")
    for limit_id, receiver_id in links.values_list("agreedlimit", "receiver"):
        named[limit_id].append(receiver_id)
    respite = {"most_nights": rules.most_nights, "nights_off": rules.nights_off, "above_db": rules.disturbed_above_db}
    return {
        "region": project.region or None,
        "force_long_term": rules.force_long_term,
        "agreed": [
            {name: getattr(limit, name) for name in ("use", "periods", "laeq_db", "lafmax_db", "background_db")}
            | {"receiver_ids": named[limit.pk]}
            for limit in agreed_limits(project)
        ],
        "respite": respite if rules.most_nights else None,
    }


def criteria_of(project: Project) -> Criteria:
    return frozen.criteria_from(criteria_json(project))
