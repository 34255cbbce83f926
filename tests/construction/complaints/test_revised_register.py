"""A register that is uploaded again updates its complaints."""

import pytest

from assessments.imports import services
from assessments.imports.models import Upload
from assessments.imports.spec import importers
from construction.complaints import privacy
from construction.complaints.models import Complaint
from tests.construction.complaints.conftest import at

HEADINGS = "Ref,Received,Name,Address,Details,Action taken,Date closed\n"
FIRST = "7,3/4/2025 23:30,Testy,14 Tūī Street,Testy hears beeping,,"


@pytest.fixture
def save(project, contractor):
    def upload(*rows):
        return services.import_file(contractor, project, "complaints", "r.csv", (HEADINGS + "\n".join(rows)).encode())

    return upload


def held(*fields):
    return list(Complaint.objects.order_by("id").values_list(*fields))


def test_an_action_and_a_closure_reach_the_saved_complaint(save):
    save(FIRST)
    batch = save("7,3/4/2025 23:30,,,Testy hears beeping,Fitted a squawker,5/4/2025", "8,4/4/2025 01:00,,,Banging,,")
    assert batch.upload.outcome == "Added 1 complaint. Updated 1 complaint."
    assert held("name", "immediate_action", "closed_at", "due_at")[0] == (
        "Testy",
        "Fitted a squawker",
        at("2025-04-05T00:00"),
        None,
    )


@pytest.mark.parametrize(
    "revised",
    [
        "7,3/4/2025 23:10,Testy,14 Tūī Street,Reversing alarms,,",
        "7,4/4/2025 23:30,Testy,14 Tūī Street,Testy hears beeping,,",
        ",3/4/2025 23:30,Testy,14 Tūī Street,Reversing alarms,,",
    ],
)
def test_a_corrected_row_is_not_a_second_complaint(save, revised):
    save(FIRST)
    assert save(revised).upload.outcome == "Updated 1 complaint."


@pytest.mark.parametrize(
    "other", ["7,3/5/2025 22:00,,2 Kea Road,Banging,,", ",3/4/2025 23:30,,16 Tūī Street,Testy hears beeping,,"]
)
def test_another_registers_number_or_a_neighbours_call_is_new(save, other):
    save(FIRST)
    assert save(other).upload.outcome == "Added 1 complaint."


def test_the_preview_shows_the_change_and_it_can_be_declined(save, project, contractor, web):
    save(FIRST)
    file = services.pasted(f"{HEADINGS}{FIRST}5/4/2025 09:15")
    revised = services.start(contractor, project, importers()["complaints"], file)
    page = web(contractor).get(revised.get_absolute_url()).text
    assert "0 new, 1 changed" in page
    assert "<td>5 Apr 2025 09:15</td>" in page
    services.answer(revised, options={"on_match": "keep"})
    services.confirm(revised, contractor)
    assert held("closed_at") == [(None,)]


def test_closing_an_escalated_complaint_by_file_waits_for_staff(save):
    save(FIRST)
    Complaint.objects.update(escalated_at=at("2025-04-04T09:00"))
    save(f"{FIRST}5/4/2025")
    assert "It had been escalated" in Complaint.objects.get().to_accept


def test_removed_details_leave_every_copy_of_the_register_and_never_return(save):
    second = "8,4/4/2025 01:00,,,Banging,,"
    save(FIRST), save(FIRST, second), save(second)
    privacy.redact(Complaint.objects.get(name="Testy"))
    assert [bool(upload.file) for upload in Upload.objects.order_by("id")] == [False, False, True]
    assert "will not be updated" in str(save(FIRST.removeprefix("7") + "5/4/2025").upload.notes)
    assert held("name", "description") == [("", "[removed] hears beeping"), ("", "Banging")]
