from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from django.urls import reverse
from django.utils import timezone

from assessments.errors import InputError
from assessments.runs import lifecycle, queues, services
from assessments.runs.kinds import KINDS, Result
from assessments.runs.models import Block, Job, Run
from assessments.runs.worker import execute
from tests.assessments.runs.kinds import SQUARES, SQUARES_IN_PARTS, compute


@pytest.fixture
def announced(monkeypatch):
    """Jobs wait in this list until the test executes them."""
    waiting = []
    monkeypatch.setattr(queues, "announce", lambda job: waiting.append(job.pk))
    return waiting


@pytest.fixture
def variant(monkeypatch):
    def changed(kind=SQUARES, **changes):
        monkeypatch.setitem(KINDS, kind.name, replace(kind, **changes))
        return KINDS[kind.name]

    return changed


def let_leases_lapse():
    Job.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    lifecycle.sweep()


def fresh(run):
    return Run.objects.get(pk=run.pk)


@pytest.mark.parametrize("begin", [services.start, services.run_now])
@pytest.mark.parametrize("kind", [SQUARES, SQUARES_IN_PARTS], ids=["whole", "parts"])
@pytest.mark.parametrize(("count", "total"), [(0, 0), (10, 285)])
def test_a_run_stores_its_result_and_leaves_nothing_else(project, begin, kind, count, total):
    run = fresh(begin(project, kind, project, options={"count": count}))
    assert (run.status, run.percent, run.summary) == ("complete", 100, {"total": total})
    assert run.array("squares").tolist() == [n * n for n in range(count)]
    assert not Job.objects.exists()
    assert not Block.objects.exclude(part=0).exists()


def test_rows_of_a_large_array_are_read_alone(project, variant, django_assert_num_queries):
    table = np.arange(200_000.0).reshape(1000, 200)
    table[7, 3] = np.nan
    arrays = {"table": table, "names": np.array(["Kōwhai", "Rātā"]), "one": np.array(2.5)}
    run = services.run_now(project, variant(compute=lambda *_: Result(arrays=arrays)), project)
    assert run.blocks.filter(name="table").count() > 5
    for start, stop in [(0, None), (0, 10), (160, 170), (163, 163), (990, 2000), (5, None), (1000, 1010)]:
        np.testing.assert_array_equal(run.array("table", start, stop), table[start:stop])
    with django_assert_num_queries(1):
        assert run.row("table", 999)[0] == 199_800
    assert (run.row("names", 1), run.array("one")) == ("Rātā", 2.5)
    with pytest.raises(KeyError):
        run.array("absent", 1, 2)


def test_inputs_are_frozen_and_a_change_makes_the_result_stale(project, announced, variant):
    run = services.start(project, SQUARES, project)
    assert not services.stale_reason(run)
    project.name = "Renamed"
    project.save()
    execute(announced.pop())
    assert run.document("about") == {"name": "Ōtaki bypass"}
    assert services.stale_reason(run)
    current = services.run_now(project, SQUARES, project)
    assert not services.stale_reason(current)
    variant(version="2")
    assert services.stale_reason(current)


def test_arrays_in_inputs_survive_and_the_api_shows_gaps_as_null(project, variant, api, staff):
    kind = variant(snapshot=lambda _: {"dem": np.array([[1.5, np.nan]], "f4")}, compute=lambda *_: Result())
    run = services.run_now(project, kind, project)
    assert run.inputs()["dem"].dtype == "f4"
    assert api(staff).get(reverse("api:runs-inputs", args=[run.pk])).json() == {"dem": [[1.5, None]]}


def test_starting_twice_gives_one_run_and_new_inputs_replace_it(project, announced):
    first = services.start(project, SQUARES, project)
    assert services.start(project, SQUARES, project) == first
    other_options = services.start(project, SQUARES, project, options={"count": 2})
    project.name = "Renamed"
    second = services.start(project, SQUARES, project)
    assert [fresh(run).status for run in (first, other_options, second)] == ["cancelled", "queued", "queued"]


def test_latest_runs_are_found_by_subject_and_options(project, other_project, announced):
    small = services.run_now(project, SQUARES, project, options={"count": 2})
    done = services.run_now(project, SQUARES, project)
    waiting = services.start(project, SQUARES, project)
    assert (services.latest(SQUARES, project), services.latest_complete(SQUARES, project)) == (waiting, done)
    assert services.latest(SQUARES, project, options={"count": 2}) == small
    assert services.latest_by_subject(SQUARES, [project, other_project]) == {project.pk: done}


def test_nothing_is_announced_before_commit(project, settings, django_capture_on_commit_callbacks):
    settings.RUNS_BACKEND = "threads"
    with django_capture_on_commit_callbacks() as callbacks:
        run = services.start(project, SQUARES, project)
    assert (fresh(run).status, len(callbacks)) == ("queued", 1)


def test_a_job_delivered_twice_completes_once(project, announced, variant):
    completed = []
    run = services.start(project, variant(SQUARES_IN_PARTS, on_complete=lambda run, _: completed.append(run)), project)
    while announced:
        job = announced.pop()
        execute(job)
        execute(job)
    assert completed == [run]
    assert run.array("squares").tolist() == [n * n for n in range(10)]


def test_a_worker_that_lost_its_lease_cannot_record_anything(project, announced):
    run = services.start(project, SQUARES, project)
    silent = lifecycle.claim(announced[0])
    assert lifecycle.claim(announced[0]) is None
    let_leases_lapse()
    successor = lifecycle.claim(announced[1])
    assert not lifecycle.renew(silent, 0.9, "")
    lifecycle.record_result(silent, Result({"by": "silent"}))
    lifecycle.record_failure(silent, "late", try_again=False)
    assert fresh(run).status == "running"
    lifecycle.record_result(successor, Result({"by": "successor"}))
    assert fresh(run).summary == {"by": "successor"}


def test_a_run_that_keeps_killing_its_worker_fails_and_can_be_retried(project, announced):
    run = services.start(project, SQUARES, project)
    for _ in range(3):
        assert lifecycle.claim(announced.pop())
        let_leases_lapse()
    assert (fresh(run).status, announced) == ("failed", [])
    assert "interrupted" in fresh(run).error
    services.retry(run)
    execute(announced.pop())
    assert (fresh(run).summary, fresh(run).error) == ({"total": 285}, "")


def test_a_lost_message_is_sent_again_without_using_up_attempts(project, announced):
    run = services.start(project, SQUARES, project)
    for _ in range(5):
        announced.clear()
        let_leases_lapse()
    execute(announced.pop())
    assert fresh(run).is_complete


@pytest.mark.parametrize(
    ("error", "attempts", "reason"),
    [(InputError({"roads": "are missing."}), 1, "roads: are missing."), (ZeroDivisionError("secret"), 3, "3 times")],
)
def test_a_failing_part_fails_the_run_with_no_partial_result(project, variant, error, attempts, reason):
    failures = []

    def fail_in_second_part(inputs, progress):
        if inputs["first"] != 4:
            return compute(inputs, progress)
        failures.append(error)
        raise error

    run = services.start(project, variant(SQUARES_IN_PARTS, compute=fail_in_second_part), project)
    assert (run.status, run.summary, run.arrays(), len(failures)) == ("failed", {}, {}, attempts)
    assert reason in run.error
    assert "secret" not in run.error


def test_a_failing_completion_hook_leaves_no_result(project, variant):
    run = services.start(project, variant(on_complete=lambda *_: 1 / 0), project)
    assert (run.status, run.summary, run.arrays()) == ("failed", {}, {})


def test_the_page_polls_cancels_and_retries(project, announced, web, contractor):
    run = services.start(project, SQUARES_IN_PARTS, project)
    client = web(contractor)
    progress, cancel, retry = (reverse(f"runs:{n}", args=[project.pk, run.pk]) for n in ("progress", "cancel", "retry"))
    execute(announced.pop(0))
    execute(announced.pop(0))
    job = lifecycle.claim(announced.pop(0))
    assert lifecycle.renew(job, 0.5, "Squaring")
    assert "Squaring: 50%" in client.get(progress).text
    assert client.post(cancel, {"next": "/projects/"}).url == "/projects/"
    assert not lifecycle.renew(job, 0.6, "")
    assert client.get(progress)["HX-Refresh"] == "true"
    assert client.post(retry, {"next": "//elsewhere.test/"}).url == project.get_absolute_url()
    while announced:
        execute(announced.pop())
    assert fresh(run).summary == {"total": 285}
    assert client.post(retry).status_code == 400
