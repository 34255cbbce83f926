"""A real server whose disk fills, or whose bucket refuses it."""

import resource
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.stack.installation import Client, Installation
from tests.stack.main_job import PROJECT
from tests.stack.services import wait_for
from tests.stand_ins import BucketServer

EMAIL, PASSWORD = "first@agency.test", "tūī over the wetland"
TABLE = "Address,Distance (m)\n14 Kōwhai Street,25\n"


@pytest.fixture(scope="module")
def bucket():
    with BucketServer.running() as server:
        yield server


@pytest.fixture(scope="module")
def site(tmp_path_factory, bucket):
    with Installation(tmp_path_factory.mktemp("storage"), ROADNOISE_WEB_PROCESSES="1", **bucket.settings) as site:
        link = site.serve().server.said().split()[-1]
        site.staff = Client(site.url)
        site.staff.submit(link, name="First", email=EMAIL, password=PASSWORD)
        site.program = site.api(EMAIL)
        site.project = site.program.json("POST", "projects/", **PROJECT)["id"]
        yield site


def upload(site):
    return site.program.post("uploads/", json={"kind": "receivers", "project": site.project, "text": TABLE})


def readiness(site, status):
    return wait_for(lambda: (got := site.program.get("/readyz")).status_code == status and got.json(), status, 60, 0.5)


@contextmanager
def full_disk(site):
    """No file of the web process can grow, which needs no small disk to be mounted."""
    web = int(Path(f"/proc/{site.server.pid}/task/{site.server.pid}/children").read_text().split()[-1])
    usual = resource.prlimit(web, resource.RLIMIT_FSIZE)
    resource.prlimit(web, resource.RLIMIT_FSIZE, (0, usual[1]))
    try:
        yield
    finally:
        resource.prlimit(web, resource.RLIMIT_FSIZE, usual)


def test_a_bucket_that_refuses_is_named_in_pages_the_api_readiness_and_backup(site, bucket, tmp_path):
    bucket.refusing = True
    try:
        refusal = upload(site)
        assert refusal.status_code == 503
        assert "The bucket that holds files refused the request (403" in refusal.json()["detail"]
        page = site.staff.submit(f"/projects/{site.project}/uploads/new/receivers/", text=TABLE)
        assert (page.status_code, "bucket that holds files refused" in page.text) == (503, True)
        assert readiness(site, 503)["storage"] == "down"
        said = site.command("backup", tmp_path / "backup.zip", exits=1)
        assert said == "roadnoise backup: The bucket that holds files refused the request (403 AccessDenied).\n"
        assert list(tmp_path.iterdir()) == []
    finally:
        bucket.refusing = False
    assert upload(site).status_code == 201
    assert readiness(site, 200)["storage"] == "ok"


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="Only Linux can limit another process")
def test_a_full_disk_is_named_and_is_not_taken_for_wrong_passwords(site):
    with full_disk(site):
        refusal = upload(site)
        assert (refusal.status_code, "disk" in refusal.json()["detail"]) == (503, True)
        page = Client(site.url).submit("/accounts/login/", login=EMAIL, password=PASSWORD)
        assert (page.status_code, "disk" in page.text, "too many" in page.text) == (503, True, False)
        assert readiness(site, 503)["reason"] == "The server's disk is full."
    site.sign_in(EMAIL, PASSWORD)
    assert upload(site).status_code == 201


def test_links_from_other_commands_lead_to_the_port_that_is_served(site):
    assert site.command("admin", "second@agency.test").split()[-1].startswith(f"{site.url}/")
