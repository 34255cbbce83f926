"""A form field that is filled in by drawing on a map, or by typing coordinates."""

from collections.abc import Sequence
from typing import Any

import shapely
from django import forms
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString

from assessments.maps.fields import to_wkt
from assessments.maps.layers import Map
from assessments.maps.rendering import map_context
from assessments.methods import shapes

TOOLS = {"point": "Place a point", "line": "Draw a line", "polygon": "Draw an area"}


class GeometryWidget(forms.Textarea):
    kinds: Sequence[str] = ()
    backdrop = Map("Map to draw on", [])

    def __init__(self, attrs: dict[str, Any] | None = None, on_page_map: bool = False) -> None:
        """`on_page_map` draws on the map that the page already has, in place of bringing one."""
        self.on_page_map = on_page_map
        super().__init__({"rows": 3, "spellcheck": "false", **(attrs or {})})

    def use_required_attribute(self, initial: Any) -> bool:
        """The browser's own message would point at the text box, when drawing is the likelier way to fill it."""
        return False

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        own_map = {} if self.on_page_map else map_context(self.backdrop, editing=True)
        context = own_map | {
            "box": super().render(name, value, attrs, renderer),
            "box_id": (attrs or {}).get("id"),
            "tools": {kind: TOOLS[kind] for kind in self.kinds},
        }
        return render_to_string("assessments/maps/widget.html", context)


class GeometryFormField(forms.CharField):
    """Cleans to WKT in NZTM."""

    widget = GeometryWidget
    default_error_messages = {"required": "Draw it on the map, or type its coordinates."}

    def __init__(self, *, kinds: Sequence[str], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.kinds = self.widget.kinds = kinds

    def prepare_value(self, value: Any) -> Any:
        try:
            shape = shapely.from_wkt(to_wkt(value)) if value else None
        except (shapely.errors.ShapelyError, NotImplementedError):
            return value
        return shapes.to_text(shape) if shape and shape.geom_type in shapes.KINDS else value

    def to_python(self, value: Any) -> str:
        if not (text := super().to_python(to_wkt(value))):
            return ""
        try:
            return to_wkt(shapes.from_text(text, self.kinds))
        except shapes.ShapeError as error:
            raise forms.ValidationError(str(error)) from None


def show_site(form: forms.BaseForm, project: Any, url: str = "") -> None:
    """Draw the project's site, or the map at `url`, behind each of the form's geometry fields."""
    for field in form.fields.values():
        if isinstance(field.widget, GeometryWidget):
            field.widget.backdrop = Map("Map to draw on", [], url=url or reverse("site:map-data", args=[project.pk]))
