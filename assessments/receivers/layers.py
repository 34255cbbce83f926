from django.urls import reverse

from assessments.maps.layers import Feature, Layer, Style
from assessments.methods.premises import USES
from assessments.projects.models import Project
from assessments.receivers.models import Receiver

PPF = Style("#0b4f5c", radius=5)
OTHER = Style("#8a6d3b", marker="square", radius=5)


def receiver_layers(project: Project) -> list[Layer]:
    """Receivers that are on the map, keyed as `receivers-<id>`."""
    rows = Receiver.objects.active().filter(project=project, x__isnull=False)
    register = reverse("receivers:list", args=[project.pk])
    features: dict[bool, list[Feature]] = {True: [], False: []}
    for pk, x, y, label, use, is_ppf in rows.values_list("pk", "x", "y", "label", "use", "is_ppf"):
        features[bool(is_ppf)].append(Feature((x, y), f"receivers-{pk}", label, USES[use].label, f"{register}{pk}/"))
    return [Layer("Other receiver", OTHER, features[False]), Layer("PPF", PPF, features[True])]
