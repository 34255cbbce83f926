"""The statuses of a revision, and who may move it between them."""

from dataclasses import dataclass

from django.db import models

from assessments.accounts.roles import STAFF, TEAM, Role, Roles


class Status(models.TextChoices):
    DRAFT = "draft"
    SUBMITTED = "submitted"
    RETURNED = "returned"
    APPROVED = "approved"
    ISSUED = "issued"
    SUPERSEDED = "superseded"
    WITHDRAWN = "withdrawn"


EDITABLE = (Status.DRAFT, Status.RETURNED)
IN_REVIEW = (Status.SUBMITTED, Status.APPROVED)
VERBS = {Role.STAFF: "Issue", Role.CONTRACTOR: "Submit"}
"""Each role's part in a document, as its task is named."""

OPEN = (*EDITABLE, *IN_REVIEW)
FROZEN = (Status.ISSUED, Status.SUPERSEDED, Status.WITHDRAWN)

TONES = {"submitted": "info", "returned": "warn", "approved": "info", "issued": "good", "withdrawn": "bad"}


@dataclass(frozen=True)
class Move:
    name: str
    label: str
    done: str
    starts: tuple[Status, ...]
    ends: Status
    roles: Roles
    effect: str
    comment_label: str = "Comment"
    needs_comment: bool = False
    needs_current_inputs: bool = False


SUBMIT = Move(
    "submit",
    "Submit for review",
    "Submitted for review",
    EDITABLE,
    Status.SUBMITTED,
    TEAM,
    "Agency staff will be asked to review it. It cannot be edited while they do.",
    "Note for the reviewer",
    needs_current_inputs=True,
)
APPROVE = Move(
    "approve",
    "Approve",
    "Approved",
    (Status.SUBMITTED,),
    Status.APPROVED,
    STAFF,
    "It will be ready to issue. Council does not see it until then.",
    needs_current_inputs=True,
)
# Staff need not submit their own draft to themselves: issuing it approves it too.
ISSUE = Move(
    "issue",
    "Issue",
    "Issued",
    OPEN,
    Status.ISSUED,
    STAFF,
    "Council will be able to read it. This revision and its files can never be changed afterwards.",
    needs_current_inputs=True,
)
RETURN = Move(
    "return",
    "Return with comments",
    "Returned",
    IN_REVIEW,
    Status.RETURNED,
    STAFF,
    "It goes back to be edited and submitted again.",
    "What needs to change",
    needs_comment=True,
)
RECALL = Move(
    "recall",
    "Take back to edit",
    "Taken back to edit",
    IN_REVIEW,
    Status.DRAFT,
    TEAM,
    "It becomes a draft again, and will need a fresh review.",
)
WITHDRAW = Move(
    "withdraw",
    "Withdraw",
    "Withdrawn",
    (Status.ISSUED,),
    Status.WITHDRAWN,
    STAFF,
    "It will no longer apply. Council can still read it, marked as withdrawn, with your reason.",
    "Why it is withdrawn",
    needs_comment=True,
)
MOVES = (SUBMIT, APPROVE, ISSUE, RETURN, RECALL, WITHDRAW)
