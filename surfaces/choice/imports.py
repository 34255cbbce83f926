from collections.abc import Hashable, Iterable

from django.urls import reverse
from shapely.geometry import shape
from simple_history.utils import bulk_create_with_history

from assessments.imports.spec import Batch, Importer
from assessments.maps.fields import to_wkt
from assessments.methods.counting import counted
from surfaces.choice.models import RoadFeature
from surfaces.readers.road_features import READER

_FIELDS = ("name", "kind", "naasra", "surface")


def _save(batch: Batch) -> str:
    features = [
        RoadFeature(
            project=batch.project, geometry=to_wkt(shape(row["geometry"])), **{key: row[key] for key in _FIELDS}
        )
        for row in batch.rows
    ]
    bulk_create_with_history(features, RoadFeature, batch_size=500, default_user=batch.user)
    return f"Added {counted(len(features), 'road feature')}."


def _held(batch: Batch) -> Iterable[Hashable]:
    return RoadFeature.objects.active_in(batch.project).values_list("kind", "naasra", "surface", "geometry")


IMPORTERS = [
    Importer(
        kind="road-features",
        title="Road features",
        reader=READER,
        save=_save,
        next_url=lambda project, target: reverse("road-features:list", args=[project.pk]),
        identity=lambda row: (row["kind"], row["naasra"], row["surface"], to_wkt(shape(row["geometry"]))),
        existing=_held,
        intro="Rumble strips, joints, roughness readings or required surfaces, as points or lines.",
    )
]
