"""A 20 km highway with 5,000 homes, from building outlines to a scenario's pages and downloads."""

import resource

from tests.benchmarks.surface_sites import highway, line, start_django, timed


def main():
    start_django()
    from django.test import Client
    from django.test.utils import setup_test_environment
    from django.urls import reverse

    from assessments.receivers.services import receivers_from_buildings
    from assessments.site.models import Alignment
    from surfaces.scenarios.services import start_run

    setup_test_environment()
    scenario, user = highway(20_000, 5_000)
    scenario.search_radius_m = 600
    scenario.save()
    project = scenario.project
    Alignment.objects.create(project=project, name="Highway", geometry=line(0, 20_000))
    with timed("Receivers moved to their façades"):
        receivers_from_buildings(project, user)
    with timed("Every façade and floor, with contours, in one thread"):
        start_run(scenario, user)
    client = Client()
    client.force_login(user)
    client.get(reverse("scenarios:list", args=[project.pk]))
    for name, route, *arguments in [
        ("Results page", "scenarios:detail", scenario.pk),
        ("Its map", "scenarios:map-data", scenario.pk),
        ("One receiver's working", "scenarios:receiver", scenario.pk, project.receivers.first().pk),
        ("Site map", "site:map-data"),
        ("Excel", "scenarios:download", "xlsx"),
        ("PDF", "scenarios:download", "pdf"),
    ]:
        with timed(name):
            assert client.get(reverse(route, args=[project.pk, *arguments])).status_code == 200
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
