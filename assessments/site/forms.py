from typing import Any

from django.forms import modelform_factory

from assessments.maps.forms import show_site
from assessments.registers.forms import RecordForm
from assessments.site.models import Alignment, Barrier, Building, GroundArea, Service, Street, Terrain, WorkArea


class DrawnForm(RecordForm):
    """A form whose geometry is drawn over the project's site."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.project:
            show_site(self, self.project)


def drawn_form(model: Any, *details: str) -> Any:
    return modelform_factory(model, DrawnForm, fields=["name", "geometry", *details])


AlignmentForm = drawn_form(Alignment, "preferred", "start_route_position")
WorkAreaForm = drawn_form(WorkArea, "description")
BarrierForm = drawn_form(Barrier, "kind", "height_m", "status", "built_early", "absorptive")
BuildingForm = drawn_form(Building, "height_m", "floors", "use")
GroundAreaForm = drawn_form(GroundArea, "soft_pct")
ServiceForm = drawn_form(Service, "kind", "depth_m", "owner")
StreetForm = drawn_form(Street, "width_m")


class TerrainForm(RecordForm):
    class Meta:
        model = Terrain
        fields = ["name"]
