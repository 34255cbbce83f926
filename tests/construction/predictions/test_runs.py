from dataclasses import replace
from datetime import date, datetime, time

import pytest
from shapely import LineString, Point

from assessments.errors import InputError
from assessments.receivers.models import Receiver
from assessments.site.models import Barrier, Building, Service
from construction.activities.services import make_variant
from construction.methods.prediction.screening import Screen
from construction.noise import blocks
from construction.noise.inputs import work_of
from construction.noise.models import AgreedLimit, NoiseRules
from construction.noise.spots import spot_at
from construction.plant.services import add_plant
from construction.predictions import services
from construction.vibration.models import GroundConditions, VibrationCriteria

FWD_TEST = {"sensor_distances_m": [1, 4, 16], "sensor_ppv_mm_s": [8, 4.4, 2], "test_energy_j": 800}
BY_DAY = {"shift_start": time(8), "shift_end": time(17)}


def change(record, **fields):
    type(record).objects.filter(pk=record.pk).update(**fields)


def input_fingerprint(activity):
    return services.results_of(activity.project).now.fingerprints[activity.pk].inputs


def test_an_activity_is_predicted_and_judged_at_every_receiver(paving):
    result = services.current(paving)
    assert [(row.label, row.level_db, row.verdict) for row in result.rows()] == [
        ("2 Near Road", 80, "35 dB over"),
        ("14 Kōwhai Street", 60, "15 dB over"),
        ("9 Far Road", 40, "5 dB under"),
    ]
    assert result.sentence == "2 receivers are over the night limit; the worst is 2 Near Road at 80 dB against 45 dB."
    assert {(row.setback_m, row.setback) for row in result.rows()} == {(531, "over 200 m")}


def test_a_missing_maximum_is_estimated_and_labelled(paving):
    near = services.current(paving).rows()[0]
    assert near.lafmax_in_words == "an estimated 85 dB against 75 dB"
    add_plant(paving, "Hammer", lp10_db=78, kind="other", machine_type="impact-piling")
    assert services.current(paving).rows()[0].lafmax_db == 78 + 10 + 3


def test_a_maximum_is_never_below_the_average(paving):
    change(paving.plant.get(), quantity=10)
    near = services.current(paving).rows()[0]
    assert (near.level_db, near.lafmax_db) == (90, 90)


def test_a_fit_that_another_processor_rounds_differently_changes_nothing(project, paving, monkeypatch):
    add_plant(paving, "Hamm 3410")
    GroundConditions.objects.create(project=project, **FWD_TEST)
    services.run_now(project)
    fit = GroundConditions.of(project).fwd_fit()
    elsewhere = replace(fit, standard_error_mm_s=fit.standard_error_mm_s * (1 + 1e-15))
    monkeypatch.setattr(GroundConditions, "fwd_fit", lambda _: elsewhere)
    assert elsewhere != fit
    assert services.results_of(project).stale_reason == ""


def test_there_must_be_receivers(add_activity):
    with pytest.raises(InputError, match="receiver"):
        services.current(add_activity())


def test_a_project_with_no_map_uses_typed_distances(project, add_activity):
    Receiver.objects.create(project=project, label="Typed", distance_m=100)
    result = services.current(add_activity(work_area=None))
    assert (result.rows()[0].level_db, result.contours()) == (60, [])


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda activity: change(activity.plant.get(), quantity=2), "This activity or its plant"),
        (lambda activity: change(activity.work_area, geometry="POINT (1780001 5485000)"), "This activity"),
        (lambda activity: change(activity.project.receivers.first(), use="commercial", is_ppf=False), "The receivers"),
        (lambda activity: activity.project.receivers.first().archive(), "The receivers"),
        (lambda activity: NoiseRules.objects.create(project=activity.project, force_long_term=True), "The receivers"),
        (lambda activity: change(activity.project.receivers.first(), notes="Has a dog"), ""),
        (lambda activity: change(activity, description="Reworded"), ""),
        (lambda activity: make_variant(activity, by=None, name="Trial"), ""),
    ],
)
def test_a_result_goes_stale_when_its_inputs_change_and_only_then(paving, edit, reason):
    services.current(paving)
    before = input_fingerprint(paving)
    edit(paving)
    assert services.latest(paving).stale_reason.startswith(reason)
    assert bool(services.latest(paving).stale_reason) == bool(reason) == (input_fingerprint(paving) != before)
    assert not services.current(paving).stale_reason


def test_every_kind_of_change_is_noticed_and_a_calculation_catches_up(project, paving, at):
    add_plant(paving, "Hamm 3410")
    change(paving, use_site_screening=True)
    edits = [
        lambda: GroundConditions.objects.create(project=project, **FWD_TEST),
        lambda: change(GroundConditions.of(project), test_energy_j=900),
        lambda: change(paving.plant.last(), ppv_10m_mm_s=9),
        lambda: change(project.receivers.first(), historic=True),
        lambda: Building.objects.create(project=project, geometry=Point(at(0, 50)).buffer(5), height_m=4),
        lambda: Service.objects.create(project=project, geometry=Point(at(0, 5))),
        lambda: VibrationCriteria.objects.create(project=project, exceedance_pct=33),
        lambda: setattr(project, "region", "Otago"),
    ]
    services.run_now(project)
    for edit in edits:
        edit()
        assert services.results_of(project).stale_reason
        services.run_now(project)
        assert not services.results_of(project).stale_reason


def test_only_what_changed_is_recalculated(project, paving, add_activity, at):
    other = add_activity("Far away", Point(at(9000, 0)))
    assert services.run_now(project).summary["recalculated"] == 2
    fingerprint = services.latest(paving).fingerprint
    for quantity in (2, 3):
        change(other.plant.get(), quantity=quantity)
        assert services.run_now(project).summary["recalculated"] == 1
    assert services.latest(paving).fingerprint == fingerprint
    assert services.latest(paving).rows()[0].level_db == 80
    AgreedLimit.objects.create(project=project, laeq_db=65, reason="Agreed")
    assert services.run_now(project).summary["recalculated"] == 0
    assert services.latest(paving).over == 1


def test_new_work_nearby_tightens_the_limits_of_an_unchanged_activity(project, homes, add_activity):
    brief = add_activity(**BY_DAY)
    first = services.current(brief)
    assert (first.over, first.rows()[0].limit_db) == (0, 80)
    assert "could lower it" in first.warnings[-1]
    add_activity("Much later", start_date=date(2027, 12, 6), end_date=date(2027, 12, 7), **BY_DAY)
    assert services.latest(brief).stale_reason.startswith("Other activities")
    second = services.current(brief)
    assert (second.over, second.rows()[0].limit_db) == (1, 70)
    assert second.fingerprint != first.fingerprint


def test_a_variant_is_predicted_but_never_counted(project, paving):
    variant = make_variant(paving, by=None, name="By day", changes=BY_DAY | {"end_date": date(2028, 7, 5)})
    assert services.current(variant).rows()[0].duration_days == 367
    assert services.latest(paving).rows()[0].duration_days == 4
    assert services.results_of(project).run.summary["over_by_day"] == 0
    assert spot_at(project).at(datetime(2027, 7, 6, 10)).activities == []


def test_a_trial_gives_exactly_what_the_saved_change_gives(project, paving, at):
    line = [at(-300, 4), at(300, 4)]
    work = work_of(paving)
    promised = services.scene(project).assess(replace(work, barriers=(Screen(LineString(line), 3),)))
    variant = make_variant(paving, by=None, name="Screened", changes={"barriers": [{"line": line, "height_m": 3}]})
    assert services.current(variant).outcome.at.tobytes() == promised.at.tobytes()
    assert promised.laeq_db[0] < 53


@pytest.mark.parametrize(
    ("fields", "counts"),
    [({"kind": "hoarding"}, True), ({"status": "existing"}, True), ({"built_early": True}, True), ({}, False)],
)
def test_only_barriers_that_stand_during_the_works_screen_them(project, homes, add_activity, at, fields, counts):
    Barrier.objects.create(
        project=project, name="W", geometry=LineString([at(-99, 4), at(99, 4)]), height_m=4, **fields
    )
    row = services.current(add_activity(use_site_screening=True)).row(homes[0].pk)
    assert (row.unscreened_db, row.level_db < 50) == (60, counts)


def test_listening_adds_the_work_under_way(project, paving, add_activity, homes, at):
    add_activity("Second crew", shift_start=time(23))
    spot = spot_at(project, receiver=homes[0])
    levels = [spot.at(datetime(2027, 7, 5, hour)).laeq_db for hour in (20, 22, 23)]
    assert levels == [None, pytest.approx(60), pytest.approx(63.01, abs=0.01)]
    assert spot.at(datetime(2027, 7, 9, 4)).limit.laeq_db == 45
    assert spot_at(project, point=at(10, 0)).at(datetime(2027, 7, 5, 22)).laeq_db == pytest.approx(80)
    nowhere = spot_at(project).at(datetime(2027, 7, 5, 22))
    assert (nowhere.laeq_db, nowhere.activities[0].activity) == (None, paving)


def test_listening_follows_moving_work(project, homes, add_activity, at):
    add_activity(place=LineString([at(0, 0), at(4000, 0)]), moves_along=True)
    spot = spot_at(project, point=at(3500, 100))
    assert [spot.at(datetime(2027, 7, day, 22)).activities[0].distance_m for day in (7, 8)] == pytest.approx(
        [509.9, 100], abs=0.1
    )


def test_an_activity_warns_of_the_nights_on_which_respite_is_broken(project, paving):
    assert not any("respite" in warning for warning in services.current(paving).warnings)
    NoiseRules.objects.create(project=project, most_nights=3)
    assert services.current(paving).warnings[0].endswith("broken while this work is under way, on 8 July 2027.")


def test_an_agreed_limit_says_whom_it_covers(project, homes):
    limit = AgreedLimit.objects.create(project=project, laeq_db=55, reason="Agreed in May.")
    assert blocks.agreed_limits_in_words(project)[0].endswith(
        "Agreed in May. It applies to: Homes and other protected buildings."
    )
    limit.receivers.add(homes[0])
    assert blocks.agreed_limits_in_words(project)[0].endswith(f"It applies only at {homes[0].label}.")
