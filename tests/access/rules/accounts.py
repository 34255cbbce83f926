from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret

from assessments.accounts.models import User
from assessments.accounts.tokens import make_token
from assessments.mail.models import Email
from tests.access.rule import ADMINISTRATORS, ANYONE, SIGNED_IN, STAFF, TEAM, Rule


def a_person(demo):
    return demo.contractor


def the_administrators_token(demo):
    return make_token(demo.staff, "Script")[0]


def with_two_step_for_everyone(demo):
    for user in User.objects.filter(authenticator=None):
        TOTP.activate(user, generate_totp_secret())
        RecoveryCodes.activate(user)
    return {}


OPEN = [
    *("healthz", "api:schema", "account_login", "account_logout", "account_inactive", "mfa_authenticate"),
    *("account_reset_password", "account_reset_password_done", "account_reset_password_from_key_done"),
    *("microsoft_login", "microsoft_callback", "socialaccount_login_cancelled", "readyz"),
]
OWN_ACCOUNT = [
    *("account:home", "account:tokens", "account_change_password", "account_set_password"),
    *("mfa_index", "api:tokens-list", "api:people-me"),
]
TWO_STEP = [
    *("account_reauthenticate", "mfa_reauthenticate", "mfa_activate_totp"),
    *("mfa_deactivate_totp", "mfa_view_recovery_codes", "mfa_generate_recovery_codes", "mfa_download_recovery_codes"),
]
ADMINISTRATION = [
    *(
        f"administration:{name}"
        for name in ("home", "people", "add-staff", "person", "password-link", "reset-two-step")
    ),
    *(f"api:people-{name}" for name in ("list", "detail", "password-link", "reset-two-step")),
]


def an_email(demo):
    return Email.objects.create(project=demo.project, recipient="officer@council.test", error="Refused.")


RULES = {
    **dict.fromkeys(["account:first", "account:enter"], Rule(ANYONE, arguments=lambda demo: {"key": "wrong"})),
    **dict.fromkeys(["emails:unsent", "emails:retry", "emails:dismiss"], Rule(STAFF, record=an_email)),
    **dict.fromkeys(["api:emails-retry", "api:emails-dismiss"], Rule(STAFF, record=an_email)),
    "api:emails-list": Rule(SIGNED_IN),
    "api:emails-detail": Rule(TEAM, record=an_email),
    **dict.fromkeys(OPEN, Rule(ANYONE)),
    **dict.fromkeys(OWN_ACCOUNT, Rule(SIGNED_IN)),
    **dict.fromkeys(TWO_STEP, Rule(SIGNED_IN, arguments=with_two_step_for_everyone)),
    **dict.fromkeys(ADMINISTRATION, Rule(ADMINISTRATORS, record=a_person)),
    # Only its owner reaches a token.
    **dict.fromkeys(
        ["account:revoke-token", "api:tokens-detail"], Rule(ADMINISTRATORS, record=the_administrators_token)
    ),
    "account_reset_password_from_key": Rule(ANYONE, arguments=lambda demo: {"uidb36": "1", "key": "wrong"}),
}
