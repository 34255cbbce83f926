from typing import Any

from assessments.maps.forms import show_site
from assessments.records.forms import RecordForm
from assessments.site.models import Alignment, Barrier, Building, GroundArea, Service, Street, Terrain, WorkArea


class DrawnForm(RecordForm):
    """A form whose geometry is drawn over the project's site."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.project:
            show_site(self, self.project)


class AlignmentForm(DrawnForm):
    class Meta:
        model = Alignment
        fields = ["name", "geometry", "preferred", "start_route_position"]


class WorkAreaForm(DrawnForm):
    class Meta:
        model = WorkArea
        fields = ["name", "geometry", "description"]


class BarrierForm(DrawnForm):
    class Meta:
        model = Barrier
        fields = ["name", "geometry", "kind", "height_m", "status", "built_early"]


class BuildingForm(DrawnForm):
    class Meta:
        model = Building
        fields = ["name", "geometry", "height_m", "floors", "use"]


class GroundAreaForm(DrawnForm):
    class Meta:
        model = GroundArea
        fields = ["name", "geometry", "soft_pct"]


class ServiceForm(DrawnForm):
    class Meta:
        model = Service
        fields = ["name", "geometry", "kind", "depth_m", "owner"]


class StreetForm(DrawnForm):
    class Meta:
        model = Street
        fields = ["name", "geometry", "width_m"]


class TerrainForm(RecordForm):
    class Meta:
        model = Terrain
        fields = ["name"]
