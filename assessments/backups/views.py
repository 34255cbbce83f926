import tempfile

from django.http import FileResponse
from django.utils import timezone
from django.utils.text import slugify

from assessments.accounts.roles import STAFF
from assessments.backups.handover import write_handover
from assessments.projects.access import Request, project_view
from assessments.projects.models import Project


@project_view(STAFF)
def handover(request: Request) -> FileResponse:
    return handover_download(request.project)


def handover_download(project: Project) -> FileResponse:
    """Built on disk, because a project's files may not fit in memory."""
    archive = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    write_handover(project, archive)
    archive.seek(0)
    name = f"{slugify(project.name)[:80] or 'project'}-hand-over-{timezone.localdate()}.zip"
    return FileResponse(archive, as_attachment=True, filename=name, headers={"Cache-Control": "private, no-store"})
