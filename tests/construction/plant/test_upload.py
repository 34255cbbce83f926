import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from assessments.errors import InputError
from assessments.imports.models import Upload
from assessments.imports.services import import_file
from construction.plant.forms import ITEM_FIELDS
from construction.plant.models import Crew
from construction.plant.services import add_plant, save_measured_plant
from tests.construction.activities.works import EAST, NORTH, make_activity

LIST = "Plant,Qty,On-time %,LWA\n20t excavator,2,100,\nKāpiti yard sweeper,1,100,\nAsphalt paver,1,60,105\n"
SETTLED = {"3": {"match": "sweeper"}, "4": {"on_time_confirmed": True}}
FIGURES = ("name", "quantity", "on_time_pct", "lp10_db", "ppv_10m_mm_s")


@pytest.fixture
def activity(project):
    return make_activity(project)


@pytest.fixture
def upload(contractor, activity):
    def send(content=LIST, name="plant.csv", **answers):
        data = content.encode() if isinstance(content, str) else content
        import_file(contractor, activity.project, "equipment", name, data, activity, answers)
        return list(activity.plant.active().values_list(*FIGURES))

    return send


def test_a_weak_match_and_a_low_on_time_must_be_answered(upload, activity):
    with pytest.raises(InputError) as refusal:
        upload()
    assert list(refusal.value.errors) == ["rows.3.match", "rows.4.on_time_confirmed"]
    assert not activity.plant.exists()


def test_settled_rows_take_the_library_or_their_own_level(upload):
    assert upload(rows=SETTLED) == [
        ("20t excavator", 2, 100, 77, 5.4),
        ("Kāpiti yard sweeper", 1, 100, 83, None),
        ("Asphalt paver", 1, 60, 105 - 28, None),
    ]


def test_rows_can_be_corrected_or_left_out(upload):
    rows = {"2": {"leave_out": True}, "3": {"lp10_db": 70, "quantity": 3}, "4": {"on_time_pct": 100}}
    assert upload(rows=rows) == [("Kāpiti yard sweeper", 3, 100, 70, None), ("Asphalt paver", 1, 100, 77, None)]


@pytest.mark.parametrize(
    ("answer", "field"),
    [({"match": "nonsense"}, "match"), ({"lp10_db": 500}, "lp10_db"), ({"quantity": "many"}, "quantity")],
)
def test_a_bad_correction_names_its_row(upload, answer, field):
    with pytest.raises(InputError) as refusal:
        upload(rows=SETTLED | {"2": answer})
    assert list(refusal.value.errors) == [f"rows.2.{field}"]


def test_a_second_upload_replaces_the_list_unless_told_to_add(upload):
    upload(rows=SETTLED)
    assert len(upload(rows=SETTLED)) == 3
    assert len(upload("Plant\nGrader\n", replace=False)) == 4


def test_an_exported_list_uploads_again_unchanged(upload, activity, web, contractor):
    haul = {"motion": "fast", "vehicles_per_hour": 12, "speed_kmh": 20, "haul_route": activity.work_area}
    hammer = {"vibration_source": "percussive-piling", "energy_j": 40_000, "toe_depth_m": 7.5, "kp": 3}
    roller = {"vibration_source": "roller", "drums": 2, "amplitude_mm": 0.8, "drum_width_m": 1.2, "phase": "steady"}
    add_plant(activity, "Hamm 3410", motion="slow", traverse_m=40, source_height_m=1.5, screening_db=5)
    add_plant(activity, "Site truck", lp10_db=78, lafmax10_db=85, level_source="Data sheet", **haul)
    add_plant(activity, "Big Bertha", library_key="piling-impact", lp10_db=95, x=EAST + 0.5, y=NORTH, **hammer)
    add_plant(activity, "Old thumper", lp10_db=75, setback_m=30, character="transient", **roller)
    add_plant(activity, "Shot", vibration_source="blasting", charge_kg=2.5, site_constant=30)
    add_plant(activity, measured_plant=save_measured_plant(activity.project, by=None, name="Our paver", laeq_db=70))
    crew = Crew.objects.create(project=activity.project, activity=activity, name="Paving")
    add_plant(activity, "PTR", crew=crew, status="standby", octaves_db=[80, 76, 73.5, 70, 69, 66, 63, 58])
    before = list(activity.plant.active().values(*ITEM_FIELDS))
    upload(web(contractor).get(reverse("plant:export", args=[activity.project_id])).content, "plant.xlsx")
    assert list(activity.plant.active().values(*ITEM_FIELDS)) == before


def test_the_review_page_keeps_what_was_typed(web, contractor, activity):
    client = web(contractor)
    url = reverse("imports:new", args=[activity.project_id, "equipment"], query={"target": activity.pk})
    client.post(url, {"file": SimpleUploadedFile("plant.csv", LIST.encode()), "target": activity.pk})
    typed = {"rows.2.quantity": "7", "rows.3.match": "sweeper", "rows.4.on_time_pct": "60"}
    page = client.post(Upload.objects.get().url("confirm"), typed)
    assert '<a href="#row-4">Row 4, Asphalt paver: Confirm that it runs for only 60%' in page.text
    assert 'name="rows.2.quantity" value="7"' in page.text
    assert '<option value="sweeper" selected>' in page.text


def test_a_list_too_long_to_save_is_not_offered_for_settling(client, contractor, activity):
    client.force_login(contractor)
    file = SimpleUploadedFile("plant.csv", b"Plant,Qty\n" + b"20t excavator,1\n" * 151)
    address = reverse("imports:new", args=[activity.project_id, "equipment"])
    page = client.post(address, {"file": file, "target": activity.pk}, follow=True).content.decode()
    assert "can have up to 150 rows" in page
    assert "rows.2.match" not in page


def test_the_plant_page_leads_to_an_upload_and_that_to_a_first_activity(web, contractor, project):
    client, address = web(contractor), reverse("imports:new", args=[project.pk, "equipment"])
    add_activity = reverse("activities:add", args=[project.pk])
    assert address in client.get(reverse("plant:list", args=[project.pk])).text
    assert add_activity in client.get(address).text
    make_activity(project)
    assert add_activity not in client.get(address).text
