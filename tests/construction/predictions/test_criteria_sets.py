"""The limits here are made up. The job's one machine gives 80 dB at the nearest home, 60 and 40 at the others."""

from datetime import date, datetime, time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from assessments.documents.model import Document
from assessments.documents.screen import to_html
from construction.methods.limit_sets import LimitSet
from construction.methods.limit_text import as_text, check_overlaps, rules_in
from construction.methods.noise_criteria import Criteria
from construction.noise.blocks import criteria_blocks
from construction.noise.models import AgreedLimit, CriteriaSet, NoiseRules
from construction.noise.spots import spot_at
from construction.predictions import services
from construction.schedules.need import need_under_rules
from tests.construction.works import change

WRITTEN = "weekdays 06:30 to 22:30, 80 dB; Saturday 07:00 to 23:00, 85; Sunday 09:00 to 19:00, 80; otherwise 55"
BRIEF = {"exempt_over_db": 5, "exempt_nights": 2, "exempt_nights_in": 10, "exempt_days": 14, "exempt_days_in": 61}


def limit(text, moment, use="residential", days=3):
    criteria = Criteria(limit_set=LimitSet("Rule 1", rules_in(text)))
    return criteria.limit(criteria.timetable.period_at(moment), use, days)


def judge_by(project, limits, **exemption):
    chosen = CriteriaSet.objects.create(title="Test", citation="Test plan, rule 1", limits=limits, **exemption)
    return NoiseRules.objects.create(project=project, criteria_set=chosen)


@pytest.mark.parametrize(
    ("day", "clock", "expected"),
    [
        *((1, "06:29", 55), (1, "06:30", 80), (5, "22:29", 80), (5, "22:30", 55)),  # Monday and Friday
        *((6, "06:59", 55), (6, "07:00", 85), (6, "22:59", 85), (7, "08:59", 55), (7, "18:59", 80), (7, "19:00", 55)),
        *((26, "08:00", 55), (26, "10:00", 80)),  # Good Friday
    ],
)
def test_any_periods_and_days(day, clock, expected):
    found = limit(WRITTEN, datetime.combine(date(2027, 3, day), time.fromisoformat(clock)))
    assert (found.laeq_db, found.lafmax_db, found.source) == (expected, None, "Rule 1")


def test_hours_before_dawn_belong_to_their_own_day_and_overnight_hours_to_the_day_before():
    text = "Saturday 5am to noon 70; Thursday 2200-0700 60; otherwise 50"
    moments = [(6, 5), (5, 5), (4, 5), (6, 4)]
    assert [limit(text, datetime(2027, 3, *each)).laeq_db for each in moments] == [70, 60, 50, 50]


def test_any_duration_columns_and_table_1_wherever_the_set_is_silent():
    text = "every day 07:00-19:00, up to 5 days, 82 dB LAeq, 97 dB LAFmax; daily 07:00-19:00, more than 5 days, 72/87"
    noon = datetime(2027, 3, 2, 12)
    assert [limit(text, noon, days=days).laeq_db for days in (5, 6, 500)] == [82, 72, 72]
    assert limit(text, noon, days=5).lafmax_db == 97
    assert limit(text, noon.replace(hour=23)) == limit("schools 60", noon.replace(hour=23))
    assert (limit(text, noon, "commercial", 30).laeq_db, limit(text, noon.replace(hour=23)).laeq_db) == (75, 45)
    assert limit(text, noon, "commercial", 30).source.endswith("table 1, works of less than 20 weeks")


@pytest.mark.parametrize(
    "text",
    [
        WRITTEN,
        "all buildings, Sun 50; public holidays 45; rest homes and schools, Fri to Mon, 6.30pm-midnight, 40/60",
        "industrial, works of 20 weeks or more and under 400 days, all times: 70 dBA, Lmax 90",
    ],
)
def test_what_is_saved_reads_back_the_same(text):
    assert rules_in(as_text(rules_in(text))) == rules_in(text)


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("At all other times 50 dB LAeq / 75 LAFmax", "otherwise 50/75"),
        ("Commercial premises, any time, 75 dB", "businesses 75"),
        ("Monday to Friday inclusive between 7 a.m. and 6 p.m., 70 dB(A)", "weekdays 07:00-18:00 70"),
        ("Residential buildings, Sat/Sun 0730-1800 hours: 55 dB LAeq(15 min)", "weekends 07:30-18:00 55"),
    ],
)
def test_limits_are_read_as_conditions_word_them(written, plain):
    assert rules_in(written) == rules_in(plain)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("weekdays 70 dB LAeq(1 h)", "“1 h” was not understood"),
        ("weekdays except Friday 70", "“except” was not understood"),
        ("weekdays 07:00 to 18:00", "no limit"),
        ("weekdays 70.5 dB", "no limit in whole decibels"),
        ("weekdays 25:00 to 18:00 70", "not a time"),
        ("weekdays 7 to 18, 70", "more than one limit"),
        ("otherwise 80, LAFmax 70", "cannot be below"),
        ("weekdays 07:00 to 22:00, 70; every day 20:00 to 07:00, 45", "overlap"),
        ("otherwise 45; otherwise 50", "overlap"),
    ],
)
def test_anything_doubtful_is_refused(text, said):
    with pytest.raises(ValueError, match=said):
        check_overlaps(rules_in(text))


def test_a_project_is_judged_by_its_set_everywhere(project, paving, homes):
    services.current(paving)
    judge_by(project, f"{WRITTEN}; marae 62")
    change(homes[0], use="marae")
    assert services.latest(paving).stale_reason
    result = services.current(paving)
    assert [(row.level_db, row.limit_db) for row in result.rows()] == [(80, 55), (60, 62), (40, 55)]
    assert str(result.rows()[0].period) == "Weekday night, 22:30–06:30"
    assert result.results.run.summary["over_by_night"] == 1
    assert spot_at(project).at(datetime(2027, 7, 5, 22)).limit.laeq_db == 80
    assert "Test plan, rule 1" in to_html(Document("Test", criteria_blocks(project)))
    AgreedLimit.objects.create(project=project, laeq_db=81, reason="Agreed")
    assert services.current(paving).rows()[0].limit_db == 81


@pytest.mark.parametrize(("limit_db", "last_night", "needed"), [(75, 6, False), (74, 6, True), (75, 7, True)])
def test_a_small_brief_exceedance_needs_no_schedule(project, paving, limit_db, last_night, needed):
    judge_by(project, f"otherwise {limit_db}", **BRIEF)
    result = services.current(change(paving, end_date=date(2027, 7, last_night)))
    assert (result.over, need_under_rules(result).needed) == (1, needed)


@pytest.mark.parametrize(("day", "needed"), [(14, True), (15, False)])
def test_other_jobs_nights_count_within_ten_days(project, paving, add_activity, day, needed):
    judge_by(project, "otherwise 75", **BRIEF)
    change(paving, end_date=date(2027, 7, 6))
    later = add_activity("Later", start_date=date(2027, 7, day), end_date=date(2027, 7, day))
    assert need_under_rules(services.current(later)).needed is needed
    assert need_under_rules(services.current(paving)).needed is False


@pytest.mark.parametrize(("last_day", "needed"), [(16, False), (19, True)])
def test_two_weeks_by_day_are_counted_from_first_to_last(project, paving, last_day, needed):
    judge_by(project, "otherwise 75", **BRIEF)
    by_day = change(paving, end_date=date(2027, 7, last_day), shift_start=time(8), shift_end=time(17))
    assert need_under_rules(services.current(by_day)).needed is needed


def test_staff_upload_a_set_and_choose_it(web, staff, project):
    client = web(staff)
    sheet = b"Days,From,To,LAeq,LAFmax\nMon-Sat,7:00,18:00,70,85\nOtherwise,,,45,\n"
    details = {"title": "Consent", "citation": "Consent 1, condition 4"}
    page = client.post(
        reverse("criteria-sets:add"), details | {"file": SimpleUploadedFile("a.csv", sheet)}, follow=True
    )
    assert b"Monday to Saturday, 07:00 to 18:00" in page.content
    saved = CriteriaSet.objects.get()
    assert saved.limits.endswith("70 dB, LAFmax 85 dB\nHomes, otherwise: 45 dB")
    chosen = {"criteria_set": saved.pk, "nights_off": 1}
    page = client.post(reverse("predictions:criteria", args=[project.pk]), chosen, follow=True)
    assert b"uses the limits of Consent 1, condition 4" in page.content
    refused = client.post(reverse("criteria-sets:add"), details | {"limits": "weekdays loud"})
    assert b"Check \xe2\x80\x9cweekdays loud" in refused.content
