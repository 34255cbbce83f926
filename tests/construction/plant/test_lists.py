"""Crews, movement, corrections and further entries, as whole lists bring them."""

from datetime import time

import pytest
from django.core.exceptions import PermissionDenied

from assessments.errors import InputError
from assessments.imports.services import import_file
from assessments.methods.decibels import energy_sum
from assessments.site.models import WorkArea
from construction.activities.services import adopt_variant, make_variant
from construction.plant.models import Crew
from construction.plant.ready_made import READY_MADE, add_ready_made
from construction.plant.services import add_plant, remove_plant
from tests.construction.activities.works import EAST, NORTH, make_activity

LIST = """Plant,Qty,Gang,Remarks
Cold planer,1,Milling,
Tippers,4,Milling,
Road saw,1,Milling,
20t digger,1,Milling,Standby
Paver,1,Paving,
Twin drum roler,1,Paving,
Attenuator,2,TTM,
Hilux,1,TTM,
Roller operator,1,Paving,
"""


@pytest.fixture
def activity(project):
    return make_activity(project, work_area=None)


@pytest.fixture
def send(api, contractor, activity):
    def sent(text=LIST, to=activity, by=contractor, confirm=True, **answers):
        body = {"project": to.project_id, "kind": "equipment", "target": to.pk, "text": text}
        upload = api(by).post("/api/v1/uploads/", body).json()
        if not confirm:
            return upload["preview"]["review"]
        accepted = {"accept_suggestions": True, "answers": answers}
        return api(by).post(f"/api/v1/uploads/{upload['id']}/confirm/", accepted)

    return sent


def listed(activity, *fields):
    return list(activity.plant.active().values_list(*fields))


def test_accepting_the_suggestions_gives_crews_standby_and_movement(send, activity):
    assert send().status_code == 200
    assert listed(activity, "name", "crew__name", "status", "quantity", "traverse_m", "vehicles_per_hour") == [
        ("Cold planer", "Milling", "working", 1, None, None),
        ("Tippers", "Milling", "working", 1, None, None),
        ("Tippers", "Milling", "working", 3, None, 6),
        ("Road saw", "Cutting", "working", 1, None, None),
        ("20t digger", "Milling", "standby", 1, None, None),
        ("Paver", "Paving", "working", 1, None, None),
        ("Twin drum roler", "Paving", "working", 1, 40, None),
        ("Attenuator", "TTM", "working", 2, None, None),
        ("Hilux", "TTM", "parked", 1, None, None),
    ]
    assert [crew.name for crew in activity.crews.filter(with_every_crew=True)] == ["TTM"]
    assert activity.plant.get(name="Road saw").source_height_m == 0.5


def test_a_roller_goes_no_further_than_its_work_area_is_long(send, activity):
    line = f"LINESTRING ({EAST} {NORTH}, {EAST + 15} {NORTH + 20})"
    activity.work_area = WorkArea.objects.create(project=activity.project, name="Patch", geometry=line)
    activity.save()
    send("Plant\nRoller")
    assert listed(activity, "motion", "traverse_m") == [("slow", 25)]


def test_without_accepting_them_a_list_works_all_at_once(contractor, activity):
    import_file(contractor, activity.project, "equipment", "a.csv", b"Plant,Qty,Crew\nTipper,4,A\nRoller,1,B", activity)
    assert listed(activity, "crew", "quantity", "motion") == [(None, 4, "stationary"), (None, 1, "stationary")]


def test_an_unknown_name_is_asked_about_even_then(send, activity):
    assert list(send("Plant\nPaver\nUnit 4471").json()) == ["rows.3.lp10_db"]
    assert not activity.plant.exists()


def test_a_task_for_each_machine_does_not_make_them_take_turns(send, activity):
    send("Plant,Task\n14t digger,Trenching\nTipper,Carting\nPlate compactor,Backfilling")
    assert set(listed(activity, "crew__name")) == {("Digging",)}


def test_headings_and_a_crew_written_once_make_crews(send, activity):
    for text in ("Plant,Qty\nCrew 1,\nPaver,1\nMill,1\nCrew 2,\nGrader,1", "Crew,Plant\n1,Paver\n,Mill\n2,Grader"):
        send(text)
        assert listed(activity, "crew__name") == [("Crew 1",), ("Crew 1",), ("Crew 2",)]


def test_a_crew_keeps_its_hours_through_a_new_list_and_a_variant(send, activity):
    send(alongside=["milling", "Paving"])
    Crew.objects.filter(name="Cutting").update(ends=time(23))
    send("Plant\nKango\nMill")
    adopt_variant(make_variant(activity, by=None), by=None)
    assert listed(activity, "crew__name", "crew__ends", "crew__alongside") == [
        ("Cutting", time(23), False),
        ("Milling", None, True),
    ]
    assert activity.crews.active().count() == 2


def test_a_truck_that_is_added_passes_if_one_is_already_loading(send, activity):
    send("Plant\nMill\nTipper")
    send("Plant\n6 wheeler", replace=False)
    assert listed(activity, "crew__name", "speed_kmh")[1:] == [("Milling", None), ("Milling", 20)]


def test_a_crew_goes_with_its_last_machine_and_comes_back_with_it(send, activity):
    send("Plant\nKango")
    remove_plant(item := activity.plant.get())
    assert not activity.crews.active()
    item.restore()
    assert activity.crews.active()


def test_a_machine_cannot_join_another_activitys_crew(activity, project):
    crew = Crew.objects.create(project=project, activity=make_activity(project, "Other"), name="Paving")
    with pytest.raises(InputError, match="another activity"):
        add_plant(activity, "Paver", crew=crew)


def test_corrections_are_remembered_for_the_project_and_for_the_person(send, staff, contractor, other_project):
    names = "Plant\nBig Bertha\nPortaloo\nThe beast\nRoller"
    said = {"2": {"match": "typical-milling"}, "3": {"leave_out": True}, "4": {"lp10_db": 70}, "5": {"leave_out": True}}
    assert send(names, by=staff, rows=said).status_code == 200
    elsewhere = make_activity(other_project)
    for review in (send(names.upper(), confirm=False), send(names, to=elsewhere, by=staff, confirm=False)):
        assert review["to_settle"] == 0
        assert [row["taken_as"] for row in review["rows"]] == [
            "Milling machine, 87 dB",
            "Left out",
            "Own level, 70 dB as given",
            "Vibratory roller, size unknown, 79 dB",
        ]


def test_no_one_else_sees_a_correction_made_on_another_project(send, staff, other_project):
    send("Plant\nBig Bertha", to=make_activity(other_project), by=staff, rows={"2": {"match": "typical-milling"}})
    assert send("Plant\nBig Bertha", confirm=False)["to_settle"] == 1


@pytest.mark.parametrize("key", READY_MADE)
def test_ready_made_crews_can_be_added_once(api, contractor, activity, key):
    body = {"project": activity.project_id, "activity": activity.pk, "key": key}
    assert len(api(contractor).post("/api/v1/crews/ready-made/", body).json()) >= 3
    assert add_ready_made(activity, key, contractor) == []


def test_the_ready_made_milling_and_paving_crews_are_near_the_published_totals(activity):
    """Transport for NSW gives 117 dB of sound power for profiling, and 113 to 118 for paving."""
    items = [item for item in add_ready_made(activity, "mill-and-pave", None) if item.motion != "fast"]
    totals = [
        28 + energy_sum([each.lp10_db for each in items if each.crew.name == name]) for name in ("Milling", "Paving")
    ]
    assert totals == pytest.approx([117, 115.5], abs=2.5)


ENTRIES = "Machine,Type,Other names,Source,LWA\nVolvo ECR25 Electric,,E-digger,Data sheet,84\nHush Pod,generator,,Us,80"


def test_an_administrator_adds_entries_and_a_later_file_replaces_them(administrator, send, activity):
    import_file(administrator, None, "library-entries", "a.csv", ENTRIES.encode())
    send("Plant\nE-digger\nHush pod #2")
    figures = [(56, "Data sheet", "excavator"), (52, "Us", "generator")]
    assert listed(activity, "lp10_db", "level_source", "machine_type") == figures
    import_file(administrator, None, "library-entries", "b.csv", ENTRIES.rpartition("\n")[0].encode())
    assert listed(activity, "lp10_db", "level_source", "machine_type") == figures
    assert send("Plant\nHush pod", confirm=False)["to_settle"] == 1


@pytest.mark.parametrize(
    ("row", "said"),
    [("Thing,,,Us,80", "Give its type"), ("Paver,,,Us,", "Give its level"), ("HUSH POD,pump,,Us,90", "same name")],
)
def test_a_bad_entry_stops_the_file(administrator, staff, row, said):
    with pytest.raises(InputError, match=said):
        import_file(administrator, None, "library-entries", "a.csv", f"{ENTRIES}\n{row}".encode())
    with pytest.raises(PermissionDenied):
        import_file(staff, None, "library-entries", "a.csv", ENTRIES.encode())
