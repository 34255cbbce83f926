import io
import json
import zipfile

import numpy as np
from django.apps import apps

from assessments.backups.handover import paths_to_project
from assessments.imports.services import import_file
from assessments.project_setup.people import invite
from assessments.projects.models import Condition
from assessments.records.models import ProjectRecord
from assessments.runs import services
from tests.assessments.runs.kinds import SQUARES


def hand_over(client, project):
    return zipfile.ZipFile(io.BytesIO(client.get(f"/api/v1/hand-overs/{project.pk}/").getvalue()))


def rows(archive, table):
    return [json.loads(line) for line in archive.open(f"tables/{table}.jsonl")]


def test_the_archive_holds_one_projects_records_history_files_and_runs(project, other_project, staff, outsider, api):
    table = "Address,Distance (m)\n14 Kōwhai Street,25\n".encode()
    import_file(staff, project, "receivers", "near.csv", table)
    import_file(outsider, other_project, "receivers", "far.csv", b"Address,Distance (m)\n1 Elsewhere Road,25\n")
    condition = Condition.objects.create(project=project, reference="CNV1", text="=1+1")
    condition.archive()
    invite(project, "new@roading.test", "contractor", staff)
    run = services.run_now(project, SQUARES, project, options={"count": 3})

    archive = hand_over(api(staff), project)
    assert [row["label"] for row in rows(archive, "receivers.receiver")] == ["14 Kōwhai Street"]
    assert [row["version"] for row in rows(archive, "projects.historicalcondition")] == [1, 2]
    assert rows(archive, "accounts.user") == [{"id": staff.pk, "email": staff.email, "name": staff.name}]
    assert "secret_hash" not in rows(archive, "projects.invitation")[0]
    assert "'=1+1" in archive.read("csv/projects.condition.csv").decode()
    assert [archive.read(name) for name in archive.namelist() if name.startswith("files/")] == [table]
    assert np.load(io.BytesIO(archive.read(f"runs/{run.pk}/results/squares.npy"))).tolist() == [0, 1, 4]
    assert not any(b"lsewhere" in archive.read(name) for name in archive.namelist())


def test_every_kind_of_project_record_and_its_history_is_included():
    records = [model for model in apps.get_models() if issubclass(model, ProjectRecord) and not model._meta.proxy]
    assert {*records, *(model.history.model for model in records)} <= paths_to_project().keys()
