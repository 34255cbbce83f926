"""Faults dealt to a real server: embedded, and with PostgreSQL, Redis and a Celery worker."""

import os
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from tests.stack.installation import STAFF_EMAIL, Installation
from tests.stack.main_job import PROJECT, do_main_job, draft_schedule
from tests.stack.services import wait_for
from tests.stand_ins import MailServer

GATED = {
    "DJANGO_SETTINGS_MODULE": "tests.stack.gated.settings",
    "ROADNOISE_RUN_LEASE_SECONDS": "4",
    "ROADNOISE_WEB_PROCESSES": "2",
}


@pytest.fixture(scope="module")
def mail_server():
    return MailServer()


@pytest.fixture(scope="module")
def embedded(tmp_path_factory, mail_server):
    own = {"ROADNOISE_RUN_THREADS": "2", "EMAIL_URL": f"smtp://127.0.0.1:{mail_server.port}"}
    with Installation(tmp_path_factory.mktemp("embedded"), **own, **GATED) as site:
        site.command("admin", STAFF_EMAIL)
        site.staff = site.serve().api(STAFF_EMAIL)
        yield site


@pytest.fixture(scope="module")
def celery(tmp_path_factory, postgres, redis, mail_server):
    servers = {"DATABASE_URL": postgres.new_database(), "CELERY_BROKER_URL": redis.url}
    servers["EMAIL_URL"] = f"smtp://127.0.0.1:{mail_server.port}"
    with Installation(tmp_path_factory.mktemp("celery"), **servers, **GATED) as site:
        site.command("admin", STAFF_EMAIL)
        site.staff = site.serve().api(STAFF_EMAIL)
        site.start_worker()
        yield site


@pytest.fixture(params=["embedded", "celery"])
def site(request):
    site = request.getfixturevalue(request.param)
    for pattern in ("started-*", "holding", "release"):
        for file in site.folder.glob(pattern):
            file.unlink()
    yield site
    release(site)


only_celery = pytest.mark.parametrize("site", ["celery"], indirect=True)


def new_project(site):
    return site.staff.json("POST", "projects/", **PROJECT)["id"]


def start_run(site):
    return site.staff.json("POST", f"/gated/{new_project(site)}/")


def parts_started(site, count):
    started = wait_for(lambda: len(files := list(site.folder.glob("started-*"))) >= count and files, "the parts")
    return {int(file.name.split("-")[1]) for file in started}


def release(site):
    (site.folder / "release").touch()


def assert_completes_once(site, run):
    release(site)
    ended = site.staff.finished(run)
    assert (ended["status"], ended["summary"]) == ("complete", {"sum": 25})
    assert len(site.staff.rows(f"conditions/?project={run['project']}")) == 1


def restart_server(site):
    site.server.kill()
    site.serve()


def test_the_main_job(site):
    do_main_job(site, site.staff)


def test_a_schedule_issued_from_two_requests_at_once_is_issued_once(site):
    schedule = f"schedules/{draft_schedule(site.staff, new_project(site))}"
    with ThreadPoolExecutor() as pool:
        first = pool.submit(
            site.staff.post, f"{schedule}/issue/", headers={"Hold-After": 'UPDATE "schedules_schedule"'}
        )
        wait_for(lambda: (site.folder / "holding").exists() or first.done(), "the first request to be part-way")
        # The first has not committed, so the second still reads a draft.
        second = pool.submit(site.staff.post, f"{schedule}/issue/")
        time.sleep(1)
        assert not first.done()
        release(site)
        assert (first.result().status_code, second.result().status_code) == (200, 409)
    steps = site.staff.json("GET", f"{schedule}/review/")["steps"]
    assert sum("issued" in step["action"] for step in steps) == 1


def test_a_run_survives_the_death_of_whatever_was_calculating_it(site):
    run = start_run(site)
    parts_started(site, 2)
    if site.workers:
        site.kill_workers()
        wait_for(lambda: site.staff.json("GET", f"runs/{run['id']}/")["status"] == "queued", "the run to be let go")
        assert site.staff.get("/readyz").json() == {
            "status": "down",
            "database": "ok",
            "storage": "ok",
            "workers": "down",
        }
        site.start_worker()
    else:
        restart_server(site)
    parts_started(site, 4)
    assert_completes_once(site, run)


@only_celery
def test_a_run_whose_process_is_killed_every_time_fails_with_a_reason_and_can_be_retried(site):
    run = start_run(site)

    def kill_until_it_fails():
        for file in site.folder.glob("started-*"):
            file.unlink()
            os.kill(int(file.name.split("-")[1]), signal.SIGKILL)
        return site.staff.json("GET", f"runs/{run['id']}/")["error"]

    assert "interrupted" in wait_for(kill_until_it_fails, "the run to give up")
    site.staff.json("POST", f"runs/{run['id']}/retry/")
    assert_completes_once(site, run)


@only_celery
def test_runs_survive_redis_restarting_empty(site, redis):
    under_way = start_run(site)
    parts_started(site, 2)
    waiting_in_redis = start_run(site)
    redis.kill()
    started_while_down = start_run(site)
    redis.start()
    for run in (under_way, waiting_in_redis, started_while_down):
        assert_completes_once(site, run)


@only_celery
def test_a_frozen_redis_holds_no_page_and_loses_no_run(site, redis):
    with redis.frozen():
        project = new_project(site)
        started = site.staff.post(f"/gated/{project}/")
        assert started.elapsed.total_seconds() < 5, "Waiting for Redis takes 10 s"
    assert_completes_once(site, started.json())


@only_celery
def test_a_worker_that_a_failover_ends_says_that_it_failed(site, redis):
    (worker,) = site.workers
    with redis.demoted():
        wait_for(lambda: worker.exit_code() is not None, "the worker to end", seconds=60)
    code = worker.exit_code()
    site.kill_workers()
    site.start_worker()
    assert code == 1


def test_mail_is_sent_outside_the_request_and_waits_for_a_server_that_is_down(site, mail_server):
    with socket.create_server(("127.0.0.1", mail_server.port)):
        invited = site.staff.post("people/", json={"email": f"new{site.port}@agency.test", "name": "New"})
        assert invited.elapsed.total_seconds() < 5, "Waiting for a hung mail server takes 10 s"
    wait_for(lambda: site.staff.rows("emails/")[0]["error"], "the first try to fail")
    with mail_server:
        wait_for(lambda: site.staff.rows("emails/")[0]["status"] == "sent", "the second try", seconds=60, pause=0.5)
    assert mail_server.recipients.count(invited.json()["email"]) == 1


def test_jobs_delivered_twice_are_done_once(site):
    first = start_run(site)
    parts_started(site, 2)
    second = start_run(site)
    for _ in range(2):
        site.staff.json("POST", "/gated/deliver-again/")
    assert_completes_once(site, first)
    assert_completes_once(site, second)
    assert len(list(site.folder.glob("started-*"))) == 4


def test_progress_shows_and_cancelling_frees_the_workers(site):
    run = start_run(site)
    wait_for(lambda: site.staff.json("GET", f"runs/{run['id']}/")["progress"] == 0.5, "progress")
    assert site.staff.json("POST", f"runs/{run['id']}/cancel/")["status"] == "cancelled"
    following = start_run(site)
    parts_started(site, 4)
    assert_completes_once(site, following)
    assert site.staff.rows(f"conditions/?project={run['project']}") == []


def test_an_import_cut_short_saves_nothing_and_can_be_confirmed_again(site):
    project = new_project(site)
    text = "Address,Distance (m)\n" + "".join(f"{number} Kōwhai Street,{number + 10}\n" for number in range(1, 301))
    upload = site.staff.json("POST", "uploads/", kind="receivers", project=project, text=text)
    confirm, receivers = f"uploads/{upload['id']}/confirm/", f"receivers/?project={project}"
    with ThreadPoolExecutor() as pool:
        cut_short = pool.submit(site.staff.post, confirm, headers={"Hold-After": 'INSERT INTO "receivers_receiver"'})
        wait_for(lambda: (site.folder / "holding").exists() or cut_short.done(), "the import to begin")
        restart_server(site)
        assert isinstance(cut_short.exception(), requests.ConnectionError)
    assert site.staff.json("GET", receivers)["count"] == 0
    site.staff.json("POST", confirm)
    assert site.staff.json("GET", receivers)["count"] == 300


def test_many_people_saving_at_once_all_succeed_and_one_edit_wins(site):
    project = new_project(site)

    def add(number):
        return site.staff.json("POST", "conditions/", project=project, reference=f"CNV{number}", text="Words")

    def edit(number):
        return site.staff.patch(f"projects/{project}/", json={"name": f"Edit {number}", "version": 1}).status_code

    with ThreadPoolExecutor(8) as pool:
        assert len({row["id"] for row in pool.map(add, range(40))}) == 40
        assert sorted(pool.map(edit, range(8))) == [200] + [409] * 7
