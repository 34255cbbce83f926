"""The best treatment for a 5 km road with 500 PPFs: python -m tests.benchmarks.treatment_search

Each time runs from freezing the scenario to the stored result, with the whole curve and the confirming CRTN run.
"""

from tests.benchmarks.surface_sites import highway, line, start_django, timed


def main():
    start_django()
    from assessments.runs import services as runs
    from assessments.site.models import Barrier
    from surfaces.choice.models import Treatment
    from surfaces.choice.runs import SEARCH
    from surfaces.choice.wording import assurance, treatment_answer

    scenario, _ = highway(5_000, 500)
    project = scenario.project
    walls = [
        Barrier.objects.create(
            project=project, name=f"Wall {town}", geometry=line(town - 150, town + 150, side), height_m=3
        )
        for town, side in zip(range(500, 5_000, 1_000), (9, -9, 9, -9, 9), strict=True)
    ]
    own_rates = [{"surface": "PA-7 40 mm", "cost_per_m2": 60, "life_years": None}]
    prices = {"base_rate_per_m2": 7, "house_price": 750_000, "barrier_rate_per_m2": 150, "own_rates": own_rates}
    print("5 km, 500 PPFs with outlines, five candidate barriers at three heights; target 10 s")
    for target in Treatment.Target:
        treatment = Treatment.objects.create(
            project=project, scenario=scenario, target=target, budget=600_000, **prices
        )
        treatment.barriers.set(walls)
        with timed(target.label):
            summary = runs.run_now(project, SEARCH, treatment).summary
        print("   ", *treatment_answer(summary)[:2], assurance(summary))


if __name__ == "__main__":
    main()
