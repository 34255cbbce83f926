"""The schedule and the letters for three nights past fifty homes, read as council and a resident would."""

from datetime import date
from io import BytesIO

import docx
import pytest
from django.utils import timezone
from pypdf import PdfReader

from assessments.documents.pdf import to_pdf
from assessments.issuing import services as reviews
from assessments.issuing.changes import changed_inputs, differences
from assessments.issuing.composing import document_of, file_of
from assessments.issuing.models import Content
from assessments.issuing.workflow import ISSUE
from assessments.receivers.models import Receiver
from construction.activities.models import Activity
from construction.advice import commitments
from construction.neighbours.letters import letter_drop, suggested_wording
from construction.neighbours.models import Communication, Letter
from construction.noise.models import CriteriaSet, NoiseRules
from construction.plant.services import add_plant
from construction.schedules.models import Schedule
from construction.schedules.services import draft_schedule
from tests.construction.town import CONDITION, make_paving, make_town
from tests.construction.works import change, pages_of


@pytest.fixture
def paving(project, today):
    make_town(project)
    return make_paving(project)


def adopt(activity, kind, by):
    offer = next(each for each in commitments.offers(activity) if each.kind == kind)
    commitments.adopt(activity, offer.key, by)
    return Activity.objects.get(pk=activity.pk), offer.wording


def missing(schedule):
    return [check.label for check in reviews.checklist(schedule) if not check.done]


def test_page_one_has_the_answer_and_the_whole_is_short(paving, contractor, staff):
    paving, promised = adopt(paving, "finish-early", contractor)
    declined = next(each for each in commitments.offers(paving) if not each.adopted)
    commitments.rule_out(paving, declined.key, "None can be hired in March.", contractor)
    schedule = reviews.move(draft_schedule(paving, contractor), ISSUE, staff)
    pages = pages_of(file_of(schedule, "pdf"))
    for said in (paving.description, CONDITION, "NZS 6803", "over the night limit", promised, "(3 nights)"):
        assert said in pages[0]
    text = " ".join(pages)
    assert len(pages) <= 7
    assert len(text.split()) <= 2200
    assert "None can be hired in March." in text
    assert "Saw cutting Milling Paving Line marking Judged" in text
    assert all(label in text for label in Receiver.objects.values_list("label", flat=True))
    assert "Friday" not in text + schedule.hours
    assert promised in [each.text for each in docx.Document(BytesIO(file_of(schedule, "docx"))).paragraphs]


def test_site_rules_alone_do_not_count_as_mitigation(paving, contractor):
    schedule = draft_schedule(paving, contractor)
    assert {"Mitigation", "Reasons for options not taken"} <= set(missing(schedule))
    assert "No option that was tested has been adopted" in repr(document_of(schedule))
    adopt(paving, "static-rolling", contractor)
    assert "the commitments" in changed_inputs(Schedule.objects.get())
    assert "Mitigation" not in missing(reviews.refresh(Schedule.objects.get(), contractor))


def test_a_stand_in_is_named(activity, contractor):
    change(activity.plant.get(), stand_in="a 20 t excavator")
    assert "Stand-in: the level is that of a 20 t excavator" in repr(document_of(draft_schedule(activity, contractor)))


def test_consultation_is_as_it_stood_at_issue_and_no_date_is_already_past(activity, contractor, staff, today):
    schedule = draft_schedule(activity, contractor)
    today(date(2027, 3, 10))
    Communication.objects.create(
        project=activity.project,
        activity=activity,
        kind="relocation",
        outcome="declined",
        occurred_at=timezone.now(),
        receiver=Receiver.objects.first(),
        summary="She is unwell.",
    )
    text = " ".join(pages_of(file_of(reviews.move(schedule, ISSUE, staff), "pdf")))
    assert "1 offer of relocation, 10 March 2027: 1 declined." in text
    assert "2 addresses are still to be told before the first shift" in text
    assert "Less than the 5 working days asked for" in text
    assert " 8 March" not in text
    assert "unwell" not in text


def test_a_breach_of_the_respite_rule_is_answered(activity, contractor):
    NoiseRules.objects.create(project=activity.project, most_nights=2)
    schedule = draft_schedule(activity, contractor)
    assert "respite rule is broken" in pages_of(file_of(schedule, "pdf"))[0]
    assert "The respite rule" not in missing(schedule)
    assert "The respite rule" in missing(change(schedule, mitigation="We will be careful."))


def test_a_draft_from_the_release_is_neither_out_of_date_nor_cut_short(activity, contractor):
    content = draft_schedule(activity, contractor).content
    released = ("work", "place", "noise", "vibration", "mitigation", "communication", "contacts", "method")
    Content.objects.update(
        data={},
        parts={key: [{"kind": "paragraph", "text": f"Earlier {key}"}] for key in ("opening", *released)},
        fingerprints=dict(list(content.fingerprints.items())[:1]),
    )
    schedule = Schedule.objects.get()
    assert changed_inputs(schedule) == []
    assert all(f"Earlier {key}" in repr(document_of(schedule)) for key in ("opening", *released))


def test_a_letter_is_one_page_about_that_address_and_nothing_meant_for_the_agency(paving, contractor):
    paving, _ = adopt(change(paving, moves_along=True), "static-rolling", contractor)
    change(Receiver.objects.get(label="1 Main Road"), addresses="1A Main Road\n1B Main Road")
    letter = Letter(project=paving.project, dated=date(2027, 3, 1), **suggested_wording(paving))
    letter.letterhead = "Test Roading\n0800 555 010"
    letter.save()
    pdf = to_pdf(letter_drop(letter))
    pages = pages_of(pdf)
    first, last = (next(page for page in pages if f"occupants, {home} Main Road" in page) for home in ("1B", "19"))
    for said in (
        "Test Roading 0800 555 010",
        "rollers will not vibrate",
        "The red ring",
        "Ngā mihi",
        "We will call or visit",
    ):
        assert said in first
    assert "Your loudest night is Tuesday 16 March." in first
    assert "Your loudest night is Thursday 18 March." in last
    assert not any(word in " ".join(pages) for word in ("AADT", "TMP", "Queues", "50 mm"))
    assert PdfReader(BytesIO(pdf)).pages[0].images


def test_the_likely_reach_of_vibration_leads_in_untested_ground(activity, contractor):
    """1.5 mm/s, doubled indoors, falls to 0.3 by 10 × 10^(1/1.5) = 46.4 m, or by the guide 10 × 10² = 1,000 m."""
    add_plant(activity, "Test breaker", lp10_db=60, vibration_source="measured", ppv_10m_mm_s=1.5)
    assert "is likely to be 47 m for Test breaker (1,00" in repr(document_of(draft_schedule(activity, contractor)))


def test_a_risk_of_damage_over_category_b_is_not_passed_off_as_category_a(activity, contractor):
    """22 mm/s at 10 m is 15.6 at 20 m and 7.0 at 100 m. Category A is 5, and B is 7.5, or 15 for single blows."""
    add_plant(activity, "Test hammer", lp10_db=60, vibration_source="measured", ppv_10m_mm_s=22)
    text = repr(document_of(draft_schedule(activity, contractor)))
    assert "Over Category B for damage: 14 Kōwhai Street. Over Category A for damage: 2 Rātā Road." in text


def test_a_public_holiday_that_the_work_runs_into_is_named(activity, contractor):
    activity = change(activity, start_date=date(2027, 3, 24), end_date=date(2027, 3, 25))
    assert "Work runs into Good Friday." in repr(document_of(draft_schedule(activity, contractor)))


def test_a_consents_own_limits_are_the_condition_and_a_revision_says_that_they_came_in(activity, staff):
    first = reviews.move(draft_schedule(activity, staff), ISSUE, staff)
    limits = CriteriaSet.objects.create(title="Consent", citation="Test consent, condition 12", limits="otherwise 50")
    NoiseRules.objects.update_or_create(project=activity.project, defaults={"criteria_set": limits})
    second = reviews.revise(Schedule.objects.get(pk=first.pk), staff)
    assert "This schedule answers Test consent, condition 12." in repr(document_of(second))
    change_of_limits = differences(second)[0]
    assert (change_of_limits.before, change_of_limits.after) == ("", "Test consent, condition 12")
