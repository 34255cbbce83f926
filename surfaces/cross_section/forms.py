"""The cross-section calculator's form, with its list of barriers laid out as plain fields."""

from django import forms
from django.http import QueryDict

from assessments.calculator_kit.forms import CalculatorForm
from assessments.registers.serializers import Values
from surfaces.calculators.crtn import CALCULATOR
from surfaces.methods.crtn.equations import SOURCE_INSET_M

BARRIERS = {"barrier1": "Barrier", "barrier2": "Second barrier", "barrier3": "Third barrier"}


def _barrier_fields(*prefixes: str) -> tuple[str, ...]:
    return tuple(f"{prefix}_{part}" for prefix in prefixes for part in ("from_kerb_m", "height_m"))


class CrossSectionForm(CalculatorForm):
    sections = {
        "The road": ("flow_18h", "speed_kmh", "heavy_pct", "surface_correction_db"),
        "The receiver": ("distance_m", "receiver_height_m", "soft_ground_pct"),
        "A wall or bund": _barrier_fields("barrier1"),
    }
    folded = {
        "More barriers": _barrier_fields("barrier2", "barrier3"),
        "Gradient and road height": ("gradient_pct", "speed_measured", "one_way_downhill", "road_height_m"),
        "Divided road": ("median_m", "carriageway_width_m", "level_difference_m"),
        "View and reflections": ("angle_deg", "opposite_facades_deg", "facade"),
        "One hour's traffic": ("flow_1h",),
    }

    def __init__(self, query: QueryDict) -> None:
        super().__init__(CALCULATOR, query)
        self.fields["flow_18h"].required = not query.get("flow_1h")
        self.fields["flow_1h"].help_text += " Leave the daily traffic blank."
        for prefix, name in BARRIERS.items():
            place, height = _barrier_fields(prefix)
            self.fields[place] = forms.FloatField(
                label=f"{name}'s distance from the kerb (m)", required=False, min_value=-3, max_value=10_000
            )
            self.fields[height] = forms.FloatField(
                label=f"{name}'s height (m)", required=False, min_value=0, max_value=500
            )
        self.fields["barrier1_height_m"].help_text = "It must be solid, with no gaps, and run the whole way along."

    def clean(self) -> None:
        for prefix in BARRIERS:
            names = _barrier_fields(prefix)
            blank = [name for name in names if self.cleaned_data.get(name, 0) is None]
            if len(blank) == 1:
                self.add_error(blank[0], "A barrier needs both a distance and a height.")

    def given(self) -> Values:
        given = super().given()
        pairs = [[given.pop(name, None) for name in _barrier_fields(prefix)] for prefix in BARRIERS]
        given["barriers"] = [
            {"from_source_m": from_kerb + SOURCE_INSET_M, "height_m": height}
            for from_kerb, height in pairs
            if from_kerb is not None
        ]
        return given

    def open_fields(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self.sections.items()]

    def folded_fields(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Each group of less usual fields, and whether it holds an error or a value that changes the answer."""
        groups = [(title, [self[name] for name in names]) for title, names in self.folded.items()]
        return [(title, fields, any(map(self._in_use, fields))) for title, fields in groups]

    def _in_use(self, field: forms.BoundField) -> bool:
        value = self.cleaned_data.get(field.name) if self.is_valid() or self.errors else None
        return bool(field.errors) or value not in (None, field.field.initial)
