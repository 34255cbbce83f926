from django.urls import include, path

from assessments.project_setup import people_views, views
from assessments.project_setup.registers import Conditions, Contacts

projects = [
    path("", views.project_list, name="list"),
    path("new/", views.add, name="add"),
    path("<int:project_id>/", views.detail, name="detail"),
    path("<int:project_id>/edit/", views.edit, name="edit"),
    path("<int:project_id>/history/", views.project_history, name="history"),
    path("<int:project_id>/archive/", views.archive, name="archive"),
    path("<int:project_id>/restore/", views.restore, name="restore"),
    path("<int:project_id>/people/", people_views.people_page, name="people"),
    path("<int:project_id>/people/<int:pk>/remove/", people_views.remove_member, name="remove-member"),
    path(
        "<int:project_id>/people/invitations/<int:pk>/cancel/", people_views.cancel_invitation, name="cancel-invitation"
    ),
]

urlpatterns = [
    path("projects/", include((projects, "projects"))),
    path("invitations/<str:secret>/", people_views.accept_invitation, name="accept-invitation"),
    Contacts().urls(),
    Conditions().urls(),
]
