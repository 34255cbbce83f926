from django import forms
from django.http import QueryDict
from django.urls import reverse

from assessments.errors import InputError
from assessments.imports.spec import Batch, Importer, Review, Who
from assessments.registers.forms import PlainForm
from surfaces.corrections.models import LoadedSet
from surfaces.corrections.services import load_set
from surfaces.readers.correction_set import READER

_DEFAULTS = {"offset_db": 0, "matching": "listed"}


class SetDetailsForm(PlainForm, forms.ModelForm):
    class Meta:
        model = LoadedSet
        fields = ["title", "source", "offset_db", "matching"]


def _details(batch: Batch) -> dict[str, object]:
    form = SetDetailsForm(_DEFAULTS | {name: str(value) for name, value in batch.answers.items() if value is not None})
    if not form.is_valid():
        raise InputError(
            {name: [f"{form[name].label}: {said}" for said in errors] for name, errors in form.errors.items()}
        )
    return form.cleaned_data


class SetDetails(Review):
    template = "surfaces/corrections/_review.html"

    def answers(self, post: QueryDict) -> dict[str, object]:
        return {name: post.get(name, "") for name in SetDetailsForm.base_fields}

    def check(self, batch: Batch) -> None:
        _details(batch)


def _save(batch: Batch) -> str:
    loaded = load_set(batch.rows, **_details(batch))
    batch.next_url = reverse("corrections:set", args=[loaded.key])
    return f"{loaded} is now the set in force. New predictions use it, and earlier results keep the set that they used."


IMPORTERS = [
    Importer(
        kind="correction-set",
        title="Surface corrections in force",
        reader=READER,
        save=_save,
        who=Who.ADMINISTRATORS,
        next_url=lambda project, target: reverse("corrections:sets"),
        repeatable=True,
        intro="One row for each surface, copied from the published table. It becomes the default for new predictions.",
        review=SetDetails(),
    )
]
