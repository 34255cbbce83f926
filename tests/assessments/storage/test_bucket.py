"""Files in a bucket that is slow or refuses, against a stand-in on loopback."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from botocore.config import Config
from django.core.files.base import ContentFile
from django.db import connection, transaction

from assessments.storage import faults
from assessments.storage.bucket import TIME_OUTS, Bucket
from roadnoise import environment
from tests.conftest import make_project
from tests.stack.services import wait_for
from tests.stand_ins import BucketServer


@pytest.fixture
def server(monkeypatch, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    with BucketServer.running() as server:
        for name, value in server.settings.items():
            monkeypatch.setenv(name, value)
        yield server


def bucket(**options):
    return Bucket(**environment.file_storage()["OPTIONS"], **options)


def test_a_slow_write_keeps_nobody_else_from_saving(server, transactional_db):
    def save_with_a_file():
        with transaction.atomic():
            make_project("With a file")
            name = bucket().save("logs/one", ContentFile(b"levels"))
        connection.close()
        return name

    server.flowing.clear()
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(save_with_a_file)
        wait_for(lambda: server.writes or slow.done(), "the write to begin")
        make_project("Someone else's")
        assert not slow.done()
        server.flowing.set()
    assert server.contents() == {slow.result(): b"levels"}


def test_a_file_that_the_bucket_refuses_after_its_record_is_saved_is_not_lost(server, transactional_db, settings):
    storage, server.refusing = bucket(), True
    if connection.vendor != "sqlite":
        with pytest.raises(Exception, match="403"), transaction.atomic():
            storage.save("logs/one", ContentFile(b"levels"))
        return
    with transaction.atomic():
        name = storage.save("logs/one", ContentFile(b"levels"))
    with storage.open(name) as held:
        assert held.read() == b"levels"
    server.refusing, settings.RUNS_LEASE_SECONDS = False, -1
    assert storage.listdir("logs/") == ([], [name.removeprefix("logs/")]), "A backup takes it too"
    storage.send_held_files()
    assert server.contents() == {name: b"levels"}
    assert not storage.held.exists(name)


def test_a_bucket_that_hangs_is_given_up_on(server):
    assert bucket().connection.meta.client.meta.config.read_timeout == 15
    server.flowing.clear()
    impatient = bucket(client_config=TIME_OUTS.merge(Config(read_timeout=0.3)))
    with pytest.raises(Exception, match="timeout") as fault:
        impatient.save("one", ContentFile(b"levels"))
    assert faults.explain(fault.value) == "The bucket that holds files does not answer."


def test_the_documented_setting_stops_the_checksums_that_some_stores_refuse(server, monkeypatch):
    bucket().save("with", ContentFile(b"levels"))
    monkeypatch.setenv("AWS_REQUEST_CHECKSUM_CALCULATION", "when_required")
    bucket().save("without", ContentFile(b"levels"))
    assert [any("CHECKSUM" in name for name in write if name.startswith("HTTP_")) for write in server.writes] == [
        True,
        False,
    ]
