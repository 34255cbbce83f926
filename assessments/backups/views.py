from django.http import FileResponse

from assessments.accounts.roles import STAFF
from assessments.backups.handover import handover_download
from assessments.projects.access import Request, project_view


@project_view(STAFF)
def handover(request: Request) -> FileResponse:
    return handover_download(request.project)
