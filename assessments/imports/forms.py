"""Choosing a file, and answering the questions that it raises."""

import re
from typing import Any

from django import forms
from django.core.files.base import File
from django.http import QueryDict

from assessments.imports import services
from assessments.imports.spec import Importer
from assessments.parsing import limits
from assessments.registers.forms import PlainForm

NOT_USED = "-"


class UploadForm(PlainForm):
    target: Any = forms.ModelChoiceField(queryset=None, empty_label="Choose…")
    file = forms.FileField(required=False, allow_empty_file=True)
    text = forms.CharField(
        required=False,
        strip=False,
        label="Or paste cells from a spreadsheet",
        help_text="Include the row of headings.",
        widget=forms.Textarea(attrs={"rows": "5", "wrap": "off", "spellcheck": "false"}),
    )

    def __init__(self, importer: Importer, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.importer = importer
        largest_mb = importer.reader.max_bytes // limits.MEGABYTE
        self.fields["file"].help_text = f"{formats_of(importer)}, up to {largest_mb} MB."
        if importer.target:
            targets = services.targets(importer, self.project)
            self.fields["target"].queryset = targets  # type: ignore[attr-defined]
            if not self.initial.get("target") and len(first_two := targets[:2]) == 1:
                self.initial["target"] = first_two[0].pk
            self.fields["target"].label = importer.target._meta.verbose_name.capitalize()
        else:
            del self.fields["target"]
        if not importer.reader.columns:
            del self.fields["text"]

    def clean(self) -> dict[str, object]:
        has_file, has_text = self.cleaned_data.get("file") is not None, bool(self.cleaned_data.get("text", "").strip())
        if has_file and has_text:
            self.add_error("file", "Choose a file or paste cells, but not both.")
        elif not (has_file or has_text or self.errors):
            self.add_error("file", "Choose a file, or paste cells." if "text" in self.fields else "Choose a file.")
        return self.cleaned_data

    def content(self) -> File:
        file = self.cleaned_data["file"]
        return services.pasted(self.cleaned_data["text"]) if file is None else file


def formats_of(importer: Importer) -> str:
    if not importer.reader.columns:
        return "A GeoTIFF, or a zip of GeoTIFF tiles"
    if importer.reader.place:
        return "GeoJSON, a zipped Shapefile, GeoPackage, KML, DXF, Excel or CSV"
    return "Excel, OpenDocument, CSV or other text"


def answers_in(post: QueryDict) -> dict[str, Any]:
    """What was changed on a preview. Each field comes with the value that it was drawn with."""
    changed = {
        name: value.replace("\0", "")
        for name, value in post.dict().items()
        if isinstance(value, str) and f"was-{name}" in post and post[f"was-{name}"] != value
    }
    if "sheet" in changed:
        return {"sheet": changed["sheet"]}
    if "header_row" in changed:
        return {"header_row": int(changed["header_row"]) if re.fullmatch("[0-9]{1,6}", changed["header_row"]) else None}

    def starting(prefix: str) -> dict[str, str]:
        return {name.removeprefix(prefix): value for name, value in changed.items() if name.startswith(prefix)}

    return {
        "columns": {
            str(post.get(f"heading-{position}", "")).replace("\0", ""): "" if key == NOT_USED else key
            for position, key in starting("column-").items()
            if key
        },
        "cells": {
            place: text for place, text in starting("cell-").items() if re.fullmatch("[0-9]{1,8}:[0-9]{1,4}", place)
        },
        "values": starting("value-"),
        "options": starting("option-"),
        "skip_rows": [int(number) for number in post.getlist("skip") if re.fullmatch("[0-9]{1,8}", number)],
    }
