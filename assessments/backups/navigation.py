from assessments.pages.hooks import Panel

PANELS = [
    Panel(
        "project-foot",
        "assessments/backups/handover_panel.html",
        lambda request, project: {} if request.user.is_agency else None,
        order=90,
    )
]
