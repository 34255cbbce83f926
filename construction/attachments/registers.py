from assessments.records.columns import Column
from assessments.registers.register import Register
from construction.attachments.forms import CaptionForm
from construction.attachments.models import Attachment

_HOLDER = Column("Attached to", lambda attachment: attachment.holder_title.capitalize())


class Attachments(Register):
    model = Attachment
    form = CaptionForm
    columns = ["name", "caption", _HOLDER, "created_at"]
    detail_columns = [*columns, "size"]
    search = ["name", "caption"]
    without = ["add"]
    intro = "Every photo, certificate and report that is attached to a monitoring record."
    empty = "Attach files from the page of the record that they belong to."
    list_template = "construction/attachments/list.html"
    detail_template = "construction/attachments/detail.html"
