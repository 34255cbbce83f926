"""Drafting, reviewing, issuing and revising. Every save checks the version, so each step happens exactly once."""

import copy
import hashlib
from collections.abc import Sequence
from datetime import datetime
from typing import TypeVar

from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone

from assessments.accounts.models import User
from assessments.documents.model import blocks_to_json
from assessments.documents.pdf import to_pdf
from assessments.documents.word import to_docx
from assessments.errors import InputError
from assessments.issuing import choices, emails
from assessments.issuing.changes import changed_inputs, tidy
from assessments.issuing.composing import compose
from assessments.issuing.models import Content, IssuedFiles, ReviewStep, Revision, Series
from assessments.issuing.outline import Check
from assessments.issuing.placeholders import names_nobody
from assessments.issuing.workflow import ISSUE, OPEN, WITHDRAW, Move, Status
from assessments.methods.wording import listed
from assessments.projects.access import require
from assessments.projects.models import Project, Risk
from assessments.records.models import Conflict

AnyRevision = TypeVar("AnyRevision", bound=Revision)
SPECIALIST = "A named acoustics specialist"


def take_turn(project: Project) -> None:
    """Make others who are starting a document in this project wait until this transaction ends."""
    # A write locks the row on PostgreSQL and the file on SQLite; SELECT FOR UPDATE does nothing on SQLite.
    Project.objects.filter(pk=project.pk).update(version=F("version"))


def start(revision: AnyRevision, by: User) -> AnyRevision:
    """Fill an unsaved first revision from its project, and give it the next number."""
    content = _gather(revision)
    with transaction.atomic():
        take_turn(revision.project)
        if existing := revision.duplicate_of():
            return existing
        numbered = Series.objects.filter(project=revision.project, prefix=revision.prefix)
        number = (numbered.aggregate(last=Max("number"))["last"] or 0) + 1
        revision.series = Series.objects.create(project=revision.project, prefix=revision.prefix, number=number)
        revision.drafted_by = by
        _save_with(revision, content, by, "Drafted")
    return revision


def refresh(revision: AnyRevision, by: User) -> AnyRevision:
    """Read the project again. Text that someone has edited is kept."""
    revision.check_editable()
    _save_with(revision, _gather(revision), by, "Updated from the project")
    return revision


def revise(issued: AnyRevision, by: User) -> AnyRevision:
    """The next revision, as a draft. The issued one stays in force until this is issued."""
    if issued.status not in (Status.ISSUED, Status.WITHDRAWN):
        raise Conflict("Only the latest issued or withdrawn revision can be revised.")
    draft = copy.copy(issued)
    draft.pk, draft._state.adding = None, True
    # The specialist answered for the figures as they were, so is named afresh for each revision.
    cleared = (
        "version created_at status change_note specialist files pdf_sha256 issued_by issued_at closed_at closed_reason"
    )
    for name in cleared.split():
        setattr(draft, name, draft._meta.get_field(name).get_default())  # type: ignore[union-attr]
    draft.revision, draft.drafted_by = issued.revision + 1, by
    content = _gather(draft)
    with transaction.atomic():
        take_turn(issued.project)
        later = issued.siblings().filter(revision__gt=issued.revision).first()
        if later and later.status not in OPEN:
            raise Conflict(f"Revision {later.revision} has already been issued. Revise that one.")
        if not later:
            _save_with(draft, content, by, "Drafted")
    return later or draft


def move(
    revision: AnyRevision,
    step: Move,
    by: User,
    *,
    comment: str = "",
    specialist: str = "",
    version: int | None = None,
    at: datetime | None = None,
) -> AnyRevision:
    """Take one step of the review. `version` is the one that the person was looking at."""
    require(by, revision.project, step.roles, writing=True)
    if step.needs_current_inputs:
        revision.outline().calculate(revision)
    check_move(revision, step)
    if version is not None and version != revision.version:
        raise Conflict("This has changed since you opened it. Read it again before you decide.")
    if step.needs_comment and not comment.strip():
        raise InputError({"comment": f"Say {step.comment_label.lower()}."})
    moved, at = copy.copy(revision), at or timezone.now()
    moved.status = step.ends
    files = _freeze(moved, by, specialist, at) if step is ISSUE else None
    if step is WITHDRAW:
        moved.closed_at, moved.closed_reason = at, comment.strip()
    with transaction.atomic():
        if files:
            files.save()
            moved.files = files
            _supersede(moved)
        moved.save()
        action = "Approved and issued" if files and revision.status != Status.APPROVED else step.done
        _log(moved, by, action, comment, at)
        emails.hand_over(moved, step, by, comment)
    return moved


def check_move(revision: Revision, step: Move) -> None:
    if revision.archived_at:
        raise Conflict("This draft is archived. Restore it first.")
    if revision.status not in step.starts:
        state = "a draft" if revision.status == Status.DRAFT else f"already {revision.status}"
        raise Conflict(f"“{step.label}” is not available, because {revision.reference} is {state}.")
    if step.needs_current_inputs and (changed := changed_inputs(revision)):
        raise Conflict(f"This is out of date. Changed since it was prepared: {listed(changed)}. Update it first.")


def why_a_specialist(revision: Revision) -> str:
    """Why one must be named before it is issued, or "". An outline gives its own reason in the gathered data."""
    if revision.project.risk == Risk.HIGH:
        return "This is high-risk work."
    return str(revision.content.data.get("needs_specialist", ""))


def checklist(revision: Revision) -> list[Check]:
    checks = revision.outline().checks(revision)
    reason, named = why_a_specialist(revision), not names_nobody(revision.specialist)
    if reason or (revision.specialist and not named):
        advice = f"“{revision.specialist}” is not a name." if revision.specialist else reason
        advice += " Name them now, or when it is issued."
        required = bool(reason) and (named or not revision.specialist)
        checks.append(Check(SPECIALIST, named, advice, revision.url_to("edit"), required, insisted=True))
    return checks


def rests_on(revision: Revision) -> list[choices.Choice] | None:
    """As gathered. None for one that was issued before these were kept."""
    if "rests_on" in revision.content.data:
        return choices.from_json(revision.content.data["rests_on"])
    return None if revision.is_frozen else revision.outline().rests_on(revision)


def _gather(revision: Revision) -> Content:
    outline = revision.outline()
    outline.calculate(revision)
    # Taken first, so that a change made while gathering shows as stale rather than passing unseen.
    fingerprints = outline.fingerprints(revision)
    gathered = outline.gather(revision)
    suggested = revision.content.wording if revision.content_id else {}
    for name, text in gathered.wording.items():
        if tidy(getattr(revision, name)) == tidy(suggested.get(name, "")):
            setattr(revision, name, text)
    for name, value in gathered.fields.items():
        setattr(revision, name, value)
    return Content(
        project=revision.project,
        parts={key: blocks_to_json(blocks) for key, blocks in gathered.parts.items()},
        facts=_merged([*gathered.facts, *(("The result rests on", each.what) for each in gathered.rests_on)]),
        data={**gathered.data, "rests_on": choices.to_json(gathered.rests_on)},
        addresses="\n".join(gathered.addresses),
        wording=dict(gathered.wording),
        fingerprints=fingerprints,
    )


def _merged(facts: Sequence[tuple[str, str]]) -> list[list[str]]:
    """Facts are compared by label, and two machines, activities or addresses may share a name."""
    values: dict[str, list[str]] = {}
    for label, value in facts:
        values.setdefault(label, []).append(value)
    return [[label, "; ".join(each)] for label, each in values.items()]


@transaction.atomic
def _save_with(revision: Revision, content: Content, by: User, action: str) -> None:
    content.save()
    revision.content = content
    revision.save()
    _log(revision, by, action)


def _freeze(revision: Revision, by: User, specialist: str, at: datetime) -> IssuedFiles:
    revision.specialist = specialist.strip() or revision.specialist
    if (reason := why_a_specialist(revision)) and not revision.specialist:
        raise InputError({"specialist": f"{reason} Name the acoustics specialist who assessed it."})
    if missing := [check for check in checklist(revision) if check.required and not check.done]:
        raise Conflict(" ".join(f"{check.label} is needed before this is issued. {check.advice}" for check in missing))
    revision.issued_by, revision.issued_at = by, at
    document = compose(revision)
    pdf = to_pdf(document)
    revision.pdf_sha256 = hashlib.sha256(pdf).hexdigest()
    return IssuedFiles(project=revision.project, document=document.to_json(), pdf=pdf, docx=to_docx(document))


def _supersede(revision: Revision) -> None:
    for earlier in revision.siblings().filter(status=Status.ISSUED, revision__lt=revision.revision):
        earlier.status, earlier.closed_at = Status.SUPERSEDED, revision.issued_at
        earlier.save()


def _log(revision: Revision, by: User, action: str, comment: str = "", at: datetime | None = None) -> None:
    ReviewStep.objects.create(
        project=revision.project,
        series=revision.series,
        revision=revision.revision,
        action=action,
        comment=comment.strip(),
        by=by,
        at=at or timezone.now(),
    )
