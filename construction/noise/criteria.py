"""A project's noise limits, read from its records."""

from collections import defaultdict

from django.db.models import QuerySet

from assessments.projects.models import Project
from assessments.receivers.models import Receiver
from construction.methods import noise_criteria
from construction.methods.limit_sets import CLASSES
from construction.methods.noise_criteria import Criteria, Respite
from construction.noise.models import AgreedLimit, NoiseRules


def rules_of(project: Project) -> NoiseRules:
    """The project's rules, or unsaved defaults."""
    return NoiseRules.objects.filter(project=project).select_related("criteria_set").first() or NoiseRules(
        project=project
    )


def agreed_limits(project: Project) -> QuerySet[AgreedLimit]:
    return AgreedLimit.objects.active_in(project)


def criteria_of(project: Project) -> Criteria:
    rules, named = rules_of(project), defaultdict(list)
    links = AgreedLimit.receivers.through.objects.filter(agreedlimit__project=project).order_by("receiver")
    for limit_id, receiver_id in links.values_list("agreedlimit", "receiver"):
        named[limit_id].append(receiver_id)
    agreed = tuple(
        noise_criteria.AgreedLimit(
            "residential" if limit.use == "residential" else "commercial",
            tuple(limit.periods),
            limit.laeq_db,
            limit.lafmax_db,
            limit.background_db,
            tuple(named[limit.pk]),
        )
        for limit in agreed_limits(project)
    )
    respite = Respite(rules.most_nights, rules.nights_off, rules.disturbed_above_db) if rules.most_nights else None
    limit_set = rules.criteria_set.as_limits() if rules.criteria_set else None
    uses = sorted({rule.use for rule in limit_set.rules} - set(CLASSES)) if limit_set else []
    ids = Receiver.objects.filter(project=project).order_by("id").values_list("id", flat=True)
    particular = tuple((use, tuple(ids.filter(use=use))) for use in uses)
    return Criteria(project.region or None, rules.force_long_term, agreed, respite, limit_set, particular)
