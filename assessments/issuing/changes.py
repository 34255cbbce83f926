"""What differs between two revisions, and between a revision and the project as it now stands."""

import re
from dataclasses import dataclass
from difflib import SequenceMatcher

from django.utils.text import capfirst

from assessments.issuing.models import ReviewStep, Revision
from assessments.issuing.workflow import IN_REVIEW, RETURN, Status


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str
    is_wording: bool = False

    def marked(self) -> list[tuple[str, str]]:
        """The two texts as one, in runs that are "same", "removed" or "added"."""
        old, new = (re.findall(r"\S+|\s+", text) for text in (self.before, self.after))
        runs = []
        for change, old_from, old_to, new_from, new_to in SequenceMatcher(str.isspace, old, new).get_opcodes():
            runs.append(("same" if change == "equal" else "removed", "".join(old[old_from:old_to])))
            runs.append(("added", "" if change == "equal" else "".join(new[new_from:new_to])))
        return [(kind, _shortened(text) if kind == "same" else text) for kind, text in runs if text]

    def passages(self) -> tuple[str, str]:
        """Before and after, without the lines that are the same."""
        old, new = self.before.splitlines(), self.after.splitlines()
        edits = [edit for edit in SequenceMatcher(None, old, new).get_opcodes() if edit[0] != "equal"]
        return (
            "\n".join(line for _, start, stop, _, _ in edits for line in old[start:stop]).strip(),
            "\n".join(line for _, _, _, start, stop in edits for line in new[start:stop]).strip(),
        )


def _shortened(unchanged: str) -> str:
    """Enough at each end to place the changes on either side."""
    return re.sub(r"^(.{40}\S*)\s.{60,}\s(\S*.{40})$", r"\1 […] \2", unchanged, flags=re.DOTALL)


def tidy(text: str) -> str:
    """Browsers send other line endings than the API does, which is no change of wording."""
    return text.replace("\r\n", "\n").strip()


def differences(revision: Revision) -> list[Difference]:
    """Since the revision before, which is always one that was issued."""
    earlier = revision.previous()
    return differences_between(earlier, revision) if earlier else []


@dataclass(frozen=True)
class Resubmission:
    step: ReviewStep
    """The reviewer's last comments."""
    changes: list[Difference]


def resubmission(revision: Revision) -> Resubmission | None:
    """For a revision that is back in review: what has changed since the reviewer returned it."""
    if revision.status not in IN_REVIEW:
        return None
    step = revision.series.steps.filter(revision=revision.revision, action=RETURN.done).first()
    returned = revision.history.filter(status=Status.RETURNED).order_by("history_id")
    last_in_review = revision.history.filter(status__in=IN_REVIEW).order_by("history_id")
    if not (step and (latest := returned.last())):
        return None
    as_read = last_in_review.filter(history_id__lt=latest.history_id).last()
    return Resubmission(step, differences_between(as_read.instance, revision)) if as_read else None


def differences_between(earlier: Revision, revision: Revision) -> list[Difference]:
    before, after = dict(earlier.content.facts), dict(revision.content.facts)
    found = [Difference(label, before.get(label, ""), after.get(label, "")) for label in after | before]
    texts = revision.text_fields()
    for name in ("title", "specialist", *texts):
        label = capfirst(str(revision._meta.get_field(name).verbose_name))  # type: ignore[union-attr]
        found.append(Difference(label, tidy(getattr(earlier, name)), tidy(getattr(revision, name)), name in texts))
    return [difference for difference in found if difference.before != difference.after]


def changed_inputs(revision: Revision) -> list[str]:
    """What has changed in the project since this revision read it. One that is spent is never stale."""
    if revision.is_spent:
        return []
    recorded = revision.content.fingerprints
    # An input that was not watched when the revision was gathered cannot be said to have changed.
    return [name for name, now in revision.outline().fingerprints(revision).items() if recorded.get(name, now) != now]
