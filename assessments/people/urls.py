from allauth.account import urls as allauth_account
from django.urls import include, path

from assessments.people import administration, email_views, views, way_in

# Sign-up and changing one's own email address are left out: invitations and Microsoft sign-in trust the address.
ALLAUTH_PAGES = {
    "account_login",
    "account_logout",
    "account_inactive",
    "account_reauthenticate",
    "account_change_password",
    "account_set_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
}

signing_in = [
    path("password/saved/", views.password_saved, name="account_reset_password_from_key_done"),
    *(page for page in allauth_account.urlpatterns if page.name in ALLAUTH_PAGES),
    path("password/reset/", views.forgotten_password, name="account_reset_password"),
    path("two-step/", include("allauth.mfa.urls")),
    path("", include("assessments.people.entra_urls")),
]

account = [
    path("", views.home, name="home"),
    path("tokens/", views.token_list, name="tokens"),
    path("tokens/<int:pk>/revoke/", views.revoke_token, name="revoke-token"),
    path("first/<key>/", way_in.first_administrator, name="first"),
    path("enter/<key>/", way_in.enter, name="enter"),
]

emails = [
    path("", email_views.unsent, name="unsent"),
    path("<int:pk>/retry/", email_views.retry, name="retry"),
    path("<int:pk>/dismiss/", email_views.dismiss, name="dismiss"),
]

admin = [
    path("", administration.home, name="home"),
    path("people/", administration.person_list, name="people"),
    path("people/new/", administration.add_staff, name="add-staff"),
    path("people/<int:pk>/", administration.person, name="person"),
    path("people/<int:pk>/password-link/", administration.password_link, name="password-link"),
    path("people/<int:pk>/reset-two-step/", administration.reset_two_step, name="reset-two-step"),
]

urlpatterns = [
    path("accounts/", include(signing_in)),
    path("accounts/", include((account, "account"))),
    path("admin/", include((admin, "administration"))),
    path("emails/", include((emails, "emails"))),
]
