"""`POST calculators/METHOD/`, with the same JSON as `roadnoise calc`."""

from collections.abc import Callable, Mapping

from django.http import HttpResponseBase
from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework import parsers, permissions
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from assessments.calculator_kit.spec import AnyCalculator


def routes(calculators: Mapping[str, AnyCalculator]) -> list[URLPattern]:
    return [
        path(f"calculators/{name}/", _view(calculator), name=f"calculator-{name}")
        for name, calculator in calculators.items()
    ]


def _view(calculator: AnyCalculator) -> Callable[..., HttpResponseBase]:
    class CalculatorView(APIView):
        permission_classes = [permissions.IsAuthenticated]
        parser_classes = [parsers.JSONParser]

        @extend_schema(
            summary=calculator.title,
            description=f"{calculator.summary} A list of inputs gives a list of results.",
            request=calculator.input,
            responses=calculator.output,
            examples=[OpenApiExample("Example", calculator.example, request_only=True)],
        )
        def post(self, request: Request) -> Response:
            return Response(calculator.run_json(request.data))

    return CalculatorView.as_view()
