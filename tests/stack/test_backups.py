import json
import zipfile

import pytest

from assessments.backups.backup import back_up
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


@pytest.mark.django_db
def test_todays_demo_moves_to_postgresql_unchanged_and_can_be_added_to(demo, postgres, tmp_path):
    manifest = back_up(tmp_path / "demo.zip")
    assert manifest["rows"]["receivers.receiver"] > 10
    assert (tmp_path / "demo.zip").stat().st_mode & 0o777 == 0o600
    with Installation(tmp_path / "moved", DATABASE_URL=postgres.new_database()) as site:
        assert restored_and_backed_up(site, tmp_path / "demo.zip") == contents(tmp_path / "demo.zip")
        assert "This database is in use" in site.command("restore", tmp_path / "demo.zip", exits=2)
        assert "is an administrator" in site.command("admin", "new@agency.test")


def test_the_stored_data_set_opens_whole_after_every_migration(tmp_path):
    """A migration that renames or reshapes stored data must say here what becomes of it."""
    with Installation(tmp_path) as site:
        migrated = restored_and_backed_up(site, DATA_SET)
        for name, before in contents(DATA_SET).items():
            if name.startswith("files/"):
                assert migrated[name] == before
            else:
                assert len(migrated[name]) == len(before), name
                assert all(old.items() <= new.items() for old, new in zip(before, migrated[name], strict=True)), name

        staff = site.serve().sign_in(STAFF_EMAIL, DEMO_PASSWORD)
        pages = {page for row in staff.rows("projects/") for page in staff.links(f"/projects/{row['id']}/")}
        assert len(pages) > 20
        assert [page for page in pages if not staff.get(page).ok] == []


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
