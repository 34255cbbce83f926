import io
import json
import re
import zipfile
from pathlib import Path

import pytest

from tests.stack.installation import DEMO_PASSWORD, STAFF_EMAIL, Installation
from tests.stack.store_data_set import DATA_SET

# Django adds to these as models are added.
DJANGOS_OWN = ("tables/auth.", "tables/contenttypes.", "manifest.json")


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {
            name: [json.loads(line) for line in archive.open(name)]
            if name.startswith("tables/")
            else archive.read(name)
            for name in archive.namelist()
            if not name.startswith(DJANGOS_OWN)
        }


def restored_and_backed_up(site, backup):
    site.command("restore", backup)
    site.command("backup", site.folder / "again.zip")
    return contents(site.folder / "again.zip")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """An embedded installation, restored from the stored data set and migrated to today."""
    with Installation(tmp_path_factory.mktemp("restored"), ROADNOISE_WEB_PROCESSES="1") as site:
        site.contents = restored_and_backed_up(site, DATA_SET)
        site.staff = site.serve().sign_in(STAFF_EMAIL, DEMO_PASSWORD)
        yield site


def test_the_stored_data_set_comes_whole_through_every_migration(site):
    """A migration that renames or reshapes stored data must say here what becomes of it."""
    for name, before in contents(DATA_SET).items():
        if name.startswith("files/"):
            assert site.contents[name] == before
        else:
            assert len(site.contents[name]) == len(before), name
            assert all(old.items() <= new.items() for old, new in zip(before, site.contents[name], strict=True)), name


def test_the_stored_data_sets_pages_open(site):
    pages = {page for row in site.staff.rows("projects/") for page in site.staff.links(f"/projects/{row['id']}/")}
    assert len(pages) > 20
    assert [page for page in pages if not site.staff.get(page).ok] == []


def test_an_upgrade_and_a_restore_put_nothing_out_of_date_and_viewing_calculates_nothing(site):
    staff = site.api(STAFF_EMAIL)
    runs = staff.json("GET", "runs/")["count"]
    predictions = [staff.json("GET", f"noise-programmes/{row['id']}/") for row in staff.rows("projects/")]
    activities = [activity for each in predictions for activity in each["activities"]]
    assert len(activities) > 5
    assert [each["stale_reason"] for each in predictions + activities if each["stale"]] == []
    kinds = ("schedules", "plans", "assessment-reports")
    documents = [f"{kind}/{row['id']}/" for kind in kinds for row in staff.rows(f"{kind}/")]
    assert len(documents) > 3
    assert [
        (each, found) for each in documents if (found := staff.json("GET", f"{each}changes/")["changed_inputs"])
    ] == []
    (request,) = staff.rows("night-requests/")
    assert staff.json("GET", f"night-requests/{request['id']}/")["stale"] is False
    kinds = ("scenarios", "surface-comparisons", "treatments", "reseal-checks")
    results = [f"{kind}/{row['id']}/result/" for kind in kinds for row in staff.rows(f"{kind}/")]
    assert len(results) > 5
    assert [each for each in results if staff.json("GET", each)["stale"]] == []
    assert staff.json("GET", "runs/")["count"] == runs


def test_complaints_stored_before_they_had_search_text_can_be_searched(site):
    stored = contents(DATA_SET)["tables/complaints.complaint.jsonl"]
    expected = {row["id"] for row in stored if "Kōwhai" in row["address"] + row["description"]}
    found = re.findall(r'<tr data-id="(\d+)"', site.staff.page("/complaints/?q=kowhai"))
    assert expected
    assert set(map(int, found)) == expected


def test_a_hand_over_leaves_out_no_row_that_names_the_project(site):
    archive = zipfile.ZipFile(io.BytesIO(site.staff.get("hand-overs/1/").content))
    manifest = json.loads(archive.read("manifest.json"))
    tables = {Path(name).stem: rows for name, rows in site.contents.items() if name.startswith("tables/")}
    expected = {name: count for name, rows in tables.items() if (count := sum(r.get("project_id") == 1 for r in rows))}
    assert len(expected) > 10
    assert {name: manifest["rows"].get(name) for name in expected} == expected
    assert manifest["missing_files"] == []


def test_an_embedded_installation_moves_to_postgresql_unchanged_and_can_be_added_to(site, postgres, tmp_path):
    backup = site.folder / "again.zip"
    assert backup.stat().st_mode & 0o777 == 0o600
    with Installation(tmp_path, DATABASE_URL=postgres.new_database()) as moved:
        assert restored_and_backed_up(moved, backup) == site.contents
        assert "This database is in use" in moved.command("restore", backup, exits=2)
        assert "is an administrator" in moved.command("admin", "new@agency.test")


def test_a_damaged_or_newer_backup_restores_nothing(tmp_path):
    site = Installation(tmp_path / "site")
    damaged = bytearray(DATA_SET.read_bytes())
    middle = len(damaged) // 2
    damaged[middle : middle + 200] = bytes(200)
    (tmp_path / "damaged.zip").write_bytes(damaged)
    with zipfile.ZipFile(tmp_path / "newer.zip", "w") as newer:
        newer.writestr("manifest.json", json.dumps({"format": "roadnoise-backup-1", "migrations": [["runs", "9999"]]}))
    assert "is not a whole Roadnoise backup" in site.command("restore", tmp_path / "damaged.zip", exits=2)
    assert "from a newer version" in site.command("restore", tmp_path / "newer.zip", exits=2)
    assert "There is no Roadnoise data here" in site.command("backup", tmp_path / "empty.zip", exits=2)
