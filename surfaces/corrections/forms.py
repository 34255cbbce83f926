from django import forms
from django.http import QueryDict

from assessments.calculator_kit.forms import CalculatorForm, fields_for
from assessments.calculator_kit.spec import parse
from assessments.registers.forms import PlainForm, RecordForm
from surfaces.calculators.surface_correction import CALCULATOR, CorrectionOutput, SurfaceInTraffic, explain
from surfaces.corrections.catalogue import CatalogueTraffic
from surfaces.corrections.models import MeasuredCorrection
from surfaces.methods.corrections import CorrectionSet


class MeasuredCorrectionForm(RecordForm):
    class Meta:
        model = MeasuredCorrection
        fields = ["surface", "correction_db", "source", "in_use"]


class TrafficForm(PlainForm):
    def __init__(self, query: QueryDict) -> None:
        fields = fields_for(CatalogueTraffic)
        super().__init__(query if query.keys() & fields.keys() else None)
        self.fields = fields

    def traffic(self) -> CatalogueTraffic:
        """What was asked for, or the usual traffic if nothing valid was."""
        return self.attempt(lambda: parse(CatalogueTraffic, self._given())) or parse(CatalogueTraffic, {})

    def _given(self) -> dict[str, object]:
        return {name: value for name, value in self.cleaned_data.items() if value is not None}


class CorrectionForm(CalculatorForm):
    """The calculator, with the loaded sets offered beside the built-in ones."""

    def __init__(self, sets: list[CorrectionSet], query: QueryDict) -> None:
        super().__init__(CALCULATOR, query)
        self.sets = {each.key: each for each in sets}
        self.initial = {**self.initial, "set": sets[0].key}
        choices = [(each.key, each.name) for each in sets]
        self.fields["set"] = forms.ChoiceField(label="Correction set", choices=choices)

    def result(self) -> CorrectionOutput | None:
        return self.attempt(self._explain)

    def _explain(self) -> CorrectionOutput:
        given = self.given()
        return explain(self.sets[given.pop("set")], parse(SurfaceInTraffic, given))
