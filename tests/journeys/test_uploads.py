from playwright.sync_api import expect
from shapely import LineString

from assessments.imports.services import import_file
from assessments.receivers.models import Receiver
from assessments.site.models import Barrier
from tests.browser import accessibility_faults
from tests.files import geojson


def test_a_contractor_pastes_cells_answers_a_question_and_fixes_a_cell(visit, project, contractor):
    page = visit(contractor, width=390)
    page.goto(f"/projects/{project.pk}/uploads/")
    page.get_by_role("main").get_by_role("link", name="Receivers").click()
    page.get_by_label("Or paste cells").fill("Address\tGap\n14 Kōwhai Street\t35\n2 Main Road\tfar\nNowhere\t-1\n")
    page.get_by_role("button", name="Preview").click()

    expect(page.get_by_text("needs an answer from you")).to_be_visible()
    assert accessibility_faults(page) == []
    page.get_by_label("Gap").select_option(label="Distance (m)")
    page.get_by_role("button", name="Read the file again").click()

    page.get_by_role("group", name="Row 3").get_by_label("Gap").fill("120 m")
    page.get_by_role("group", name="Row 4").get_by_label("Leave this row out").check()
    page.get_by_role("button", name="Read the file again").click()

    assert accessibility_faults(page) == []
    page.get_by_role("button", name="Save 2 rows").click()
    expect(page.get_by_text("Added 2 receivers")).to_be_visible()
    assert dict(Receiver.objects.values_list("label", "distance_m")) == {"14 Kōwhai Street": 35, "2 Main Road": 120}


def test_a_revised_file_is_compared_with_what_is_saved(visit, project, staff):
    def wall(name, north, height):
        return LineString([(1_600_000, 5_400_000 + north), (1_600_200, 5_400_000 + north)]), {
            "Name": name,
            "Height": height,
        }

    import_file(staff, project, "barriers", "a.geojson", geojson([wall("East", 0, 2), wall("West", 60, 2)]).encode())
    page = visit(staff, width=390)
    page.goto(f"/projects/{project.pk}/uploads/")
    page.get_by_role("main").get_by_role("link", name="Barriers").first.click()
    page.get_by_label("Or paste cells").fill(geojson([wall("East", 0, 9), wall("North", 120, 3)]))
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("What are the heights measured from?").select_option(label="The ground")
    page.get_by_role("button", name="Read the file again").click()

    expect(page.get_by_text("1 new, 1 changed and 0 the same as saved.")).to_be_visible()
    assert accessibility_faults(page) == []
    page.get_by_label("Archive it").check()
    page.get_by_role("button", name="Save 2 rows").click()
    expect(page.get_by_text("Added 1 barrier. Updated 1 barrier. Archived 1 barrier.")).to_be_visible()
    assert dict(Barrier.objects.active().values_list("name", "height_m")) == {"East": 9, "North": 3}
