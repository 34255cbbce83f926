import django_filters
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.safestring import SafeString, mark_safe
from rest_framework.request import Request

from assessments.projects.models import Project
from assessments.registers.forms import PlainForm

_UNSET_HTML: dict[type, SafeString] = {}


class _FilterForm(PlainForm):
    checks_years = False  # A program may ask for everything since the year 1.


class RecordFilter(django_filters.FilterSet):
    """Filters for a list page. Choices of record are limited to `project`."""

    def __init__(
        self,
        data: QueryDict | None = None,
        queryset: QuerySet | None = None,
        *,
        project: Project | None = None,
        request: Request | None = None,
        prefix: str | None = None,
    ) -> None:
        super().__init__(data, queryset, request=request, prefix=prefix)
        fields = {name: chosen.field for name, chosen in self.filters.items()}
        self._form = type("FilterForm", (_FilterForm,), fields)(self.data, project=project)

    def fields_html(self) -> SafeString:
        """Most visits set no filter, so that state is drawn once, unless the choices depend on the project."""
        is_fixed = not any(hasattr(field, "queryset") for field in self.form.fields.values())
        if not is_fixed or self.form.fields.keys() & self.data.keys():
            return self._drawn()
        if type(self) not in _UNSET_HTML:
            _UNSET_HTML[type(self)] = self._drawn()
        return _UNSET_HTML[type(self)]

    def _drawn(self) -> SafeString:
        return mark_safe("".join(field.as_field_group() for field in self.form))
