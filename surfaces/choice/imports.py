from assessments.site.shape_imports import ShapeImport
from surfaces.choice.models import RoadFeature
from surfaces.readers.road_features import READER


class RoadFeatures(ShapeImport[RoadFeature]):
    model, reader = RoadFeature, READER
    intro = "Rumble strips, joints, roughness readings or required surfaces, as points or lines."
    fields = ("kind", "naasra", "surface")
    sort_field = "kind"
    placeholder = "Feature in row"
    reach_m = 2

    def check(self, record: RoadFeature) -> None:
        """The reader has checked the row, and a surface is kept as the file writes it."""


IMPORTERS = [RoadFeatures.importer()]
