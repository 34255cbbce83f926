"""Puts a revision's own text together with what was gathered for it."""

from typing import Any

from django.utils import timezone

from assessments.documents.model import (
    Block,
    Bullets,
    Document,
    Heading,
    Notice,
    Paragraph,
    Table,
    blocks_from_json,
    prose,
)
from assessments.documents.pdf import to_pdf
from assessments.documents.word import to_docx
from assessments.issuing.changes import changed_inputs, differences
from assessments.issuing.models import IssuedFiles, Revision
from assessments.issuing.terms import terms_in
from assessments.methods.wording import day, listed

_MOST_CHANGES_PRINTED = 40


def document_of(revision: Revision) -> Document:
    """As it was issued, or else as it would be now."""
    if revision.files_id:
        return Document.from_json(_issued(revision.files_id, "document"))
    return compose(revision)


def file_of(revision: Revision, extension: str) -> bytes:
    if revision.files_id:
        return bytes(_issued(revision.files_id, extension))
    document = compose(revision, stale=changed_inputs(revision))
    return to_pdf(document) if extension == "pdf" else to_docx(document)


def _issued(files_id: int, column: str) -> Any:
    return IssuedFiles.objects.values_list(column, flat=True).get(pk=files_id)


def compose(revision: Revision, stale: list[str] | None = None) -> Document:
    outline, parts = revision.outline(), revision.content.parts
    blocks = blocks_from_json(parts.get("opening", []))
    if stale:
        blocks.insert(0, Notice(f"Changed since this draft was prepared: {listed(stale)}.", "warn", "Out of date"))
    today = outline.as_of_today(revision)
    for section in outline.sections:
        typed = prose(getattr(revision, section.key, ""))
        gathered = [*blocks_from_json(parts.get(section.key, [])), *today.get(section.key, ())]
        body = _joined(gathered, typed) if section.text_last else [*typed, *gathered]
        if body or not section.optional:
            blocks += [Heading(section.title, appendix=section.appendix), *(body or [Paragraph("Not yet available.")])]
    return Document(
        title=revision.title,
        subtitle=revision.project.name,
        reference=revision.reference,
        facts=[(name, value) for name, value in outline.title_facts(revision) + _standing(revision) if value],
        mark="" if revision.is_frozen else "Draft",
        contents=outline.long,
        compact=not outline.long,
        blocks=[*blocks, *terms_in(blocks, outline.own_terms), *_changes(revision)],
    )


def _joined(first: list[Block], second: list[Block]) -> list[Block]:
    """Two lists that meet become one."""
    if first and second and isinstance(first[-1], Bullets) and isinstance(second[0], Bullets):
        return [*first[:-1], Bullets([*first[-1].items, *second[0].items]), *second[1:]]
    return [*first, *second]


def _standing(revision: Revision) -> list[tuple[str, str]]:
    issued = revision.issued_at and f"{day(timezone.localdate(revision.issued_at))} by {revision.issued_by}"
    earlier = revision.revision - 1
    return [
        ("Replaces", f"Revision {earlier}. The last section lists what changed." if earlier else ""),
        ("Prepared by", str(revision.drafted_by or "")),
        ("Acoustics specialist", revision.specialist),
        ("Issued", issued or "Not yet issued"),
    ]


def _changes(revision: Revision) -> list[Block]:
    if revision.revision == 1:
        return []
    found = differences(revision)
    # Wording first: there is little of it, and a long list of levels must not push it off the page.
    rows = [
        [change.label, *(side or "–" for side in change.passages())]
        for change in sorted(found, key=lambda change: not change.is_wording)
    ]
    blocks: list[Block] = [Heading(f"Changes since revision {revision.revision - 1}"), *prose(revision.change_note)]
    if found:
        more = len(rows) - _MOST_CHANGES_PRINTED
        note = (
            "Of reworded text, only the lines that changed are quoted. "
            if any(each.is_wording for each in found)
            else ""
        )
        note += f"A further {more} changes are listed on this revision's page in Roadnoise." if more > 0 else ""
        blocks.append(Table(["What", "Was", "Now"], rows[:_MOST_CHANGES_PRINTED], widths=[3, 4, 4], note=note.strip()))
    return blocks if found else [*blocks, Paragraph("The dates, figures and wording are the same.")]
