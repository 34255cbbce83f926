from rest_framework.fields import BooleanField, CharField, DictField, FloatField, IntegerField, ListField

from assessments.issuing.viewsets import REVISION_FIELDS, RevisionSerializer
from assessments.registers.serializers import LikelyDateField, LinkField, RecordSerializer
from surfaces.choice.serializers import Plain
from surfaces.mitigation import forms
from surfaces.mitigation.models import Appraisal, AreaOption, AssessmentArea, BuildingTreatment, RoadReport


class AppraisalSerializer(RecordSerializer[Appraisal]):
    class Meta:
        model = Appraisal
        fields = [*forms.AppraisalForm.Meta.fields, "preferred"]


class AssessmentAreaSerializer(RecordSerializer[AssessmentArea]):
    class Meta:
        model = AssessmentArea
        fields = [*forms.AreaForm.Meta.fields, "scored_by", "chosen", "reason", "chosen_by", "chosen_on"]


class AreaOptionSerializer(RecordSerializer[AreaOption]):
    class Meta:
        model = AreaOption
        fields = ["area", "scenario", "other_cost", "scores", "notes"]
        validators: list[object] = []


class BuildingTreatmentSerializer(RecordSerializer[BuildingTreatment]):
    class Meta:
        model = BuildingTreatment
        fields = forms.TreatmentForm.Meta.fields
        validators: list[object] = []


class RoadReportSerializer(RevisionSerializer):
    is_signed = BooleanField(read_only=True, help_text="False again once the wording or the figures change.")

    class Meta:
        model = RoadReport
        fields = [*REVISION_FIELDS, "appraisal", *forms.ReportForm.Meta.fields, "reviewer", "signed_on", "is_signed"]


class DraftRoadReportSerializer(Plain):
    project = IntegerField()
    appraisal = LinkField(queryset=Appraisal.objects.all())


class SignOffSerializer(Plain):
    reviewer = CharField(max_length=200, help_text="The acoustics specialist's name, qualification and firm.")
    version = IntegerField(required=False, help_text="The version that they read. 409 if it has moved on.")


class ChooseOptionSerializer(Plain):
    option = LinkField(queryset=AreaOption.objects.all())
    reason = CharField(max_length=5_000)
    chosen_by = CharField(max_length=200, required=False, allow_blank=True, help_text="By default, you.")


class TreatmentOffersSerializer(Plain):
    offered_on = LikelyDateField()
    receivers = ListField(child=IntegerField(), required=False, help_text="By default, all that have had no offer.")


class WorksItemSerializer(Plain):
    what = CharField()
    where = CharField()
    length_m = FloatField(source="line.length")
    geometry = CharField(source="line.wkt")
    cost = FloatField(source="cost.build", allow_null=True)


class OptionEffectSerializer(Plain):
    counts = DictField(child=IntegerField(), help_text="The area's PPFs by category.")
    average_db = FloatField(allow_null=True, help_text="The reduction at those over Category A in do-minimum.")
    needed_db = IntegerField()
    is_enough = BooleanField()
    is_marginal = BooleanField()
    most_db = FloatField()
    summed_db = FloatField(help_text="Reductions less increases, over every assessed PPF.")
    worst_rise_db = FloatField()


class OptionFindingsSerializer(Plain):
    id = IntegerField(source="record.pk")
    name = CharField(source="record")
    works = WorksItemSerializer(source="items", many=True)
    effect = OptionEffectSerializer(allow_null=True, help_text="Null until it has been predicted.")
    effect_2014 = OptionEffectSerializer(allow_null=True, help_text="Only while the draft corrections are in use.")
    cost = FloatField(source="cost.build", allow_null=True)
    whole_of_life = FloatField(source="cost.whole_of_life", allow_null=True, help_text="Above that of do-minimum.")
    benefit = FloatField(allow_null=True)
    benefit_cost_ratio = FloatField(source="ratio", allow_null=True)
    benefit_cost_ratio_2014 = FloatField(source="ratio_2014", allow_null=True)
    total_score = IntegerField(allow_null=True)


class AreaFindingsSerializer(Plain):
    id = IntegerField(source="record.pk")
    name = CharField(source="record.name")
    receivers = ListField(child=IntegerField())
    counts = DictField(child=IntegerField(), help_text="By category, in do-minimum.")
    options = OptionFindingsSerializer(many=True)
    chosen = IntegerField(source="record.chosen_id", allow_null=True)
    is_settled = BooleanField(help_text="An option is chosen, and has not changed since.")


class TreatmentOfferSerializer(Plain):
    receiver = IntegerField()
    label = CharField()  # type: ignore[assignment]
    level_db = FloatField(allow_null=True, help_text="Null if it is no longer in Category C.")
    needed_db = IntegerField(allow_null=True, help_text="The reduction that the building must provide.")
    stage = CharField()
    is_closed = BooleanField()
    treatment = IntegerField(source="record.pk", allow_null=True)


class AppraisalResultSerializer(Plain):
    behind = ListField(child=CharField(), help_text="Why it is out of date. Empty once `calculate/` has finished.")
    applies = BooleanField(allow_null=True, help_text="Whether NZS 6806 does. Null if that is not yet known.")
    answer = ListField(child=CharField())
    areas = AreaFindingsSerializer(many=True)
    in_no_area = ListField(child=IntegerField(), help_text="Receivers over Category A that no area holds.")
    works = WorksItemSerializer(many=True, help_text="All that is chosen, with shared works counted once.")
    cost = FloatField(source="cost.build", allow_null=True)
    whole_of_life = FloatField(source="cost.whole_of_life", allow_null=True)
    treatments = TreatmentOfferSerializer(many=True)
