from typing import Any

import django_filters

from assessments.projects.models import Project
from assessments.records.forms import PlainForm


class RecordFilter(django_filters.FilterSet):
    """Filters for a list page. Choices of record are limited to `project`."""

    def __init__(self, *args: Any, project: Project | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields = {name: chosen.field for name, chosen in self.filters.items()}
        self._form = type("FilterForm", (PlainForm,), fields)(self.data, project=project)
