"""From an address, a route position or a drawing to a place on the project's map."""

import shapely
from django import forms
from django.db import transaction
from shapely.ops import substring

from assessments.errors import InputError
from assessments.maps.forms import GeometryFormField, GeometryWidget
from assessments.open_data import services as open_data
from assessments.open_data.places import Place as Found
from assessments.open_data.web import ServiceError
from assessments.projects.models import Project
from assessments.registers.forms import PlainForm
from assessments.screenings.measuring import Place
from assessments.site.models import Alignment, WorkArea

USUAL_LENGTH_M = 100
_FURTHEST_HIGHWAY_M = 150
_BESIDE_THE_HIGHWAY = {"address": "Outside ", "route position": "", "intersection": ""}
_TOO_BROAD = ("town", "road", "highway")


class WhereForm(PlainForm):
    place = forms.CharField(label="Place", max_length=200, required=False)
    length_m = forms.FloatField(
        label="Length of the work there (m)",
        initial=USUAL_LENGTH_M,
        min_value=1,
        max_value=20_000,
        required=False,
        help_text="It is laid along the highway, centred on that place.",
    )
    geometry = GeometryFormField(
        kinds=("line", "polygon", "point"), label="Or draw it", required=False, widget=GeometryWidget(on_page_map=True)
    )
    name = forms.CharField(label="What to call it", max_length=200, required=False)
    # What the search box last put in `geometry`, to tell that from something drawn since.
    found_kind = forms.CharField(required=False, widget=forms.HiddenInput)
    found_label = forms.CharField(required=False, widget=forms.HiddenInput)

    def save(self, project: Project) -> Place:
        """A construction project's line becomes a route option, so that its road noise can be modelled later."""
        found = self._work()
        shape = found.geometry
        is_route = shape.geom_type == "LineString" and project.kind == Project.Kind.CONSTRUCTION
        model = Alignment if is_route else WorkArea
        with transaction.atomic():
            taken = set(model.objects.active_in(project).values_list("name", flat=True))
            name = _unused(self.cleaned_data["name"] or found.label or project.name, taken)
            if is_route:
                return Place(
                    project, Alignment.objects.create(project=project, name=name, geometry=shape, preferred=not taken)
                )
            return Place(project, work_area=WorkArea.objects.create(project=project, name=name, geometry=shape))

    def _work(self) -> Found:
        given = self.cleaned_data
        if given["geometry"]:
            found = Found(given["found_label"], given["found_kind"], shapely.from_wkt(given["geometry"]))
        elif given["place"]:
            found = open_data.locate(given["place"])
        else:
            raise InputError({"place": "Find the work, or draw it on the map."})
        if found.kind in _TOO_BROAD:
            raise InputError({"place": f"Say where in {found.label} the work is: give an address, or draw it."})
        if found.kind in _BESIDE_THE_HIGHWAY and found.geometry.geom_type == "Point":
            line = _along_the_highway(found, given["length_m"] or USUAL_LENGTH_M)
            return Found(f"{_BESIDE_THE_HIGHWAY[found.kind]}{found.label}", "stretch", line)
        return found


def _along_the_highway(found: Found, length_m: float) -> shapely.Geometry:
    """An address is inside somebody's house, and the work is not."""
    point = found.geometry
    try:
        sections = open_data.highways_near(point) if open_data.is_on() else []
    except ServiceError as error:
        raise InputError({"place": f"{error} Try again, or draw the work."}) from None
    nearest = min(sections, key=lambda section: section.geometry.distance(point), default=None)
    if nearest is None or nearest.geometry.distance(point) > _FURTHEST_HIGHWAY_M:
        raise InputError({"place": f"No state highway is within {_FURTHEST_HIGHWAY_M} m of there. Draw the work."})
    highway = nearest.label.partition(",")[0]
    own = [section.geometry for section in sections if section.label.partition(",")[0] == highway]
    line = min(shapely.get_parts(shapely.line_merge(shapely.multilinestrings(own))), key=point.distance)
    middle_m = line.project(point)
    return substring(line, max(middle_m - length_m / 2, 0), middle_m + length_m / 2)


def _unused(wanted: str, taken: set[str]) -> str:
    """A place's name is what ties its screenings together."""
    names = [wanted[:200], *(f"{wanted[:190]} ({number})" for number in range(2, len(taken) + 2))]
    return next(name for name in names if name not in taken)
