"""Who is calling the API, and how often they may."""

from django.conf import settings
from rest_framework import authentication, exceptions, throttling

from assessments.accounts.models import Token, User
from assessments.accounts.tokens import use_token
from assessments.memory import memory


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        if (token := use_token(key)) is None:
            raise exceptions.AuthenticationFailed("That token is wrong or has been revoked.")
        return token.user, token


class Throttle(throttling.UserRateThrottle):
    # In this process, so that reading through the API never waits to write to the database.
    cache = memory

    def get_rate(self) -> str:
        return f"{settings.API_REQUESTS_A_MINUTE}/minute"
