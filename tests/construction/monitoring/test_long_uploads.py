import pytest
from django.core.files.base import ContentFile

from assessments.imports import recent, services
from assessments.imports.models import Upload
from assessments.imports.spec import importers
from construction.monitoring.models import Log
from tests.construction.activities.works import make_receiver

LOG = b"Start,LAeq\n3/3/2027 22:00,50\n3/3/2027 22:15,60\n3/3/2027 22:30,70\n"


@pytest.fixture
def reads(monkeypatch):
    """The uploads whose files were opened. Every log counts as long."""
    opened, content = [], Upload.content
    monkeypatch.setattr(recent, "FEWEST_ROWS", 1)
    monkeypatch.setattr(Upload, "content", lambda upload: opened.append(upload.pk) or content(upload))
    yield opened
    recent._keep(None)


@pytest.fixture
def previewed(contractor, project, reads):
    def send(content=LOG):
        upload = services.start(contractor, project, importers()["noise-log"], ContentFile(content, "log.csv"))
        services.preview(upload, contractor).reading.note("warning", "Only for the preview.")
        return upload

    return send


@pytest.fixture
def saved_levels(contractor, project):
    def save(upload):
        services.confirm(upload, contractor, {"receiver": make_receiver(project, 40).pk, "position": "facade"})
        return Log.objects.get(upload=upload).readings()["laeq_db"].tolist()

    return save


def test_a_long_log_is_read_once_and_let_go_when_saved(previewed, saved_levels, reads):
    upload = previewed()
    assert saved_levels(upload) == [50, 60, 70]
    assert reads == [upload.pk]
    assert "Only for the preview" not in str(upload.notes)
    assert recent._kept is None


def test_a_correction_after_the_preview_is_what_is_saved(previewed, saved_levels):
    upload = previewed()
    services.answer(upload, cells={"3:1": "65"})
    assert saved_levels(upload) == [50, 65, 70]


def test_another_upload_in_between_is_not_mistaken_for_it(previewed, saved_levels):
    upload = previewed()
    previewed(LOG.replace(b",60", b",61"))
    assert saved_levels(upload) == [50, 60, 70]


@pytest.mark.parametrize("remove", [services.cancel, services.discard_original])
def test_nothing_is_kept_of_a_removed_file(previewed, remove):
    remove(previewed())
    assert recent._kept is None
