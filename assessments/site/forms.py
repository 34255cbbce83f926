from django.forms import modelform_factory

from assessments.maps.forms import show_site
from assessments.registers.forms import RecordForm
from assessments.site import models


class DrawnForm(RecordForm):
    """A form whose geometry is drawn over the project's site."""

    def adjust(self) -> None:
        if self.project:
            show_site(self, self.project)


def drawn_form(model: type[models.SiteRecord], *details: str) -> type[RecordForm]:
    return modelform_factory(model, DrawnForm, fields=["name", "geometry", *details])  # type: ignore[return-value]


AlignmentForm = drawn_form(models.Alignment, "preferred", "start_route_position")
WorkAreaForm = drawn_form(models.WorkArea, "description")
BarrierForm = drawn_form(models.Barrier, "kind", "height_m", "status", "built_early", "absorptive")
BuildingForm = drawn_form(models.Building, "height_m", "floors", "use")
GroundAreaForm = drawn_form(models.GroundArea, "soft_pct")
ServiceForm = drawn_form(models.Service, "kind", "depth_m", "owner")
StreetForm = drawn_form(models.Street, "width_m")
HighwayForm = drawn_form(models.Highway, "aadt", "heavy_pct", "speed_kmh", "width_m", "lanes", "one_way")


class TerrainForm(RecordForm):
    class Meta:
        model = models.Terrain
        fields = ["name"]
