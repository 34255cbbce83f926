from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, permissions, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from assessments.accounts import tokens
from assessments.accounts.models import Token, User
from assessments.people import services as people
from assessments.people.email_api import EmailViewSet
from assessments.records.api import Administrators, caller
from assessments.records.search import words_asked
from assessments.registers.serializers import Values


class TokenSerializer(serializers.ModelSerializer[Token]):
    secret = serializers.CharField(read_only=True, allow_null=True, help_text="Given once, when the token is made.")

    class Meta:
        model = Token
        fields = ["id", "name", "created_at", "last_used_at", "secret"]

    def create(self, validated_data: Values) -> Token:
        token, secret = tokens.make_token(self.context["request"].user, validated_data["name"])
        token.secret = secret  # type: ignore[attr-defined]
        return token


class TokenViewSet(
    mixins.ListModelMixin, mixins.CreateModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[Token]
):
    """Your own API tokens. DELETE revokes one at once."""

    permission_classes = [permissions.IsAuthenticated]
    serializer_class = TokenSerializer
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> QuerySet[Token]:
        return Token.objects.filter(user=self.request.user.pk)

    def perform_destroy(self, instance: Token) -> None:
        tokens.revoke(instance)


class PersonSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "email", "name", "is_agency", "is_administrator", "is_active", "last_login"]
        read_only_fields = ["email", "last_login"]

    def update(self, instance: User, validated_data: Values) -> User:
        for name, value in validated_data.items():
            setattr(instance, name, value)
        return people.save_access(instance, self.context["request"].user)


class OwnAccountSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "email", "name", "is_agency", "is_administrator"]
        read_only_fields = ["email", "is_agency", "is_administrator"]


class NewStaffSerializer(serializers.Serializer[User]):
    email = serializers.EmailField()
    name = serializers.CharField(max_length=150)
    is_administrator = serializers.BooleanField(default=False)


class PasswordLinkSerializer(serializers.Serializer[User]):
    link = serializers.CharField()


class PersonViewSet(mixins.UpdateModelMixin, viewsets.ReadOnlyModelViewSet[User]):
    """Everyone's accounts, for administrators."""

    permission_classes = [Administrators]
    serializer_class = PersonSerializer
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> QuerySet[User]:
        return people.everyone(words_asked(self.request) if self.request else "")

    @extend_schema(parameters=[OpenApiParameter("q", str, description="Part of a name or email address.")])
    def list(self, request: Request, *args: object, **kwargs: object) -> Response:
        return super().list(request, *args, **kwargs)

    @extend_schema(request=NewStaffSerializer, responses={201: PersonSerializer})
    def create(self, request: Request) -> Response:
        """Add a member of agency staff."""
        given = NewStaffSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        return Response(PersonSerializer(people.add_staff(**given.validated_data)).data, status.HTTP_201_CREATED)

    @action(
        detail=False,
        methods=["get", "patch"],
        permission_classes=[permissions.IsAuthenticated],
        serializer_class=OwnAccountSerializer,
    )
    def me(self, request: Request) -> Response:
        """Your own account, for any role."""
        account = self.get_serializer(caller(request), data=request.data, partial=True)
        account.is_valid(raise_exception=True)
        if request.method == "PATCH" and "name" in account.validated_data:
            people.rename(caller(request), account.validated_data["name"])
        return Response(account.data)

    @extend_schema(request=None, responses=PasswordLinkSerializer)
    @action(detail=True, methods=["post"], url_path="password-link")
    def password_link(self, request: Request, pk: str) -> Response:
        """A link at which this person chooses a new password."""
        return Response({"link": people.password_link(self.get_object())})

    @extend_schema(request=None, responses={204: None})
    @action(detail=True, methods=["post"], url_path="reset-two-step")
    def reset_two_step(self, request: Request, pk: str) -> Response:
        """Switch off two-step sign-in for someone who has lost their phone."""
        people.reset_two_step(self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)


ROUTES = {"tokens": TokenViewSet, "people": PersonViewSet, "emails": EmailViewSet}
