from datetime import datetime

import pytest
from django.utils import timezone

from construction.complaints import services
from construction.complaints.models import Complaint


def at(text):
    return timezone.make_aware(datetime.fromisoformat(text))


@pytest.fixture
def log(project):
    def logged(received="2025-03-05T23:30", **fields):
        usual = {"project": project, "description": "Beeping all night"}
        return services.save(Complaint(received_at=at(received), **usual | fields))

    return logged
