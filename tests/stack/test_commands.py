"""A new installation, from its first command to its first administrator, with files on S3."""

import json
import socket
import zipfile

import pytest

from tests.stack.installation import Client, Installation
from tests.stand_ins import BucketServer

EMAIL, PASSWORD = "first@agency.test", "tūī over the wetland"


@pytest.fixture(scope="module")
def store():
    with BucketServer.running() as server:
        yield server


@pytest.fixture(scope="module")
def site(tmp_path_factory, store):
    with Installation(tmp_path_factory.mktemp("new"), ROADNOISE_WEB_PROCESSES="1", **store.settings) as site:
        site.settings["ROADNOISE_URL"] = site.url
        site.link = site.command("admin", EMAIL.title()).split()[-1]
        yield site.serve()


def test_the_first_administrator_chooses_a_password_and_is_the_only_account(site):
    Client(site.url).submit(site.link, password1=PASSWORD, password2=PASSWORD)
    assert [person["email"] for person in site.sign_in(EMAIL, PASSWORD).rows("people/")] == [EMAIL]


def test_uploads_go_to_the_bucket_and_come_back_in_a_backup(site, store, tmp_path):
    staff, table = site.api(EMAIL), "Address,Distance (m)\n14 Kōwhai Street,25\n".encode()
    project = staff.json("POST", "projects/", name="S3", kind="maintenance", region="Otago", setting="rural")["id"]
    upload = staff.post("uploads/", data={"kind": "receivers", "project": project}, files={"file": ("near.csv", table)})
    staff.json("POST", f"uploads/{upload.json()['id']}/confirm/")
    assert [row["label"] for row in staff.rows("receivers/")] == ["14 Kōwhai Street"]
    (stored,) = store.bucket.objects.all()
    assert stored.get()["Body"].read() == table
    assert not (site.folder / "files").exists()
    site.command("backup", tmp_path / "backup.zip")
    assert zipfile.ZipFile(tmp_path / "backup.zip").read(f"files/{stored.key}") == table


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["token", "nobody@agency.test"], "EMAIL: nobody can sign in as"),
        (["serve", "--demo"], "--demo: would add accounts to real data"),
        (["serve", "--port", "70000"], "--port: must be"),
        (["worker"], "CELERY_BROKER_URL: is not set"),
        (["restore", "README.md"], "README.md: is not a whole Roadnoise backup"),
    ],
)
def test_a_mistake_is_explained_without_a_traceback(site, arguments, said):
    refusal = site.command(*arguments, exits=2)
    assert said in refusal
    assert "Traceback" not in refusal


def test_a_port_in_use_is_explained(site):
    assert "--port: cannot listen" in site.command("serve", "--port", site.port, exits=2)


def test_a_database_that_does_not_answer_is_explained(tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"postgres://me:hunter2@127.0.0.1:{closed.getsockname()[1]}/roadnoise"
        refusal = Installation(tmp_path, DATABASE_URL=url).command("serve", exits=2)
    assert "DATABASE_URL: the database cannot be opened" in refusal
    assert "hunter2" not in refusal


def test_the_demo_is_refused_at_a_public_address(site):
    public = Installation(site.folder, ROADNOISE_URL="https://noise.agency.test")
    assert "for this machine only" in public.command("serve", "--demo", exits=2)


def test_behind_a_proxy_cookies_are_secure_plain_http_is_redirected_and_logs_are_json(site):
    with Installation(site.folder, ROADNOISE_URL="https://noise.agency.test", ROADNOISE_WEB_PROCESSES="1") as public:
        browser = Client(public.serve().url)

        def through_proxy(scheme):
            headers = {"Host": "noise.agency.test", "X-Forwarded-Proto": scheme}
            return browser.get("/accounts/login/", headers=headers, allow_redirects=False).headers

        assert through_proxy("http")["Location"] == "https://noise.agency.test/accounts/login/"
        secure = through_proxy("https")
    assert "Secure" in secure["Set-Cookie"]
    assert "max-age=31536000" in secure["Strict-Transport-Security"]
    assert json.loads(public.server.log.read_text().splitlines()[-1])["request"] == secure["X-Request-ID"]
