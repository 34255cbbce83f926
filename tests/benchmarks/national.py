"""One person's pages with 500 projects, 200,000 receivers and 100,000 complaints.

python -m tests.benchmarks.national [embedded | postgres]
"""

import re
from statistics import median

from tests.benchmarks.stacks import DATA, ROLES, chosen_stacks, describe, installation, sign_in, timed

REPEATS = 3
COMPLAINT_FILTERS = [
    *("status=open", "status=overdue", "status=closed", "region=Otago", "since=2024-01-01&until=2024-12-31"),
    *("q=beepers", "q=Kōwhai&status=closed&region=Auckland", "q=no+such+words", "subject=vibration", "page=500"),
]


def pages_of(client, project):
    """One page of each kind within two clicks of the home page or the project. Downloads are left out."""

    def is_in_scope(link):
        return not re.match(rf"/accounts/|/projects/(?!{project}/)\d", link)

    def kind(link):
        return re.sub(r"\d+", "N", link.partition("?")[0])

    pages, following = {}, ["/", f"/projects/{project}/"]
    for _ in range(3):
        fresh = {kind(link): link for link in reversed(following) if is_in_scope(link) and kind(link) not in pages}
        pages |= {
            name: client.get(link).headers["Content-Type"].startswith("text/html") and link
            for name, link in fresh.items()
        }
        following = [link for name in fresh if pages[name] for link in client.links(pages[name])]
    return sorted(filter(None, pages.values()))


def api_lists(client):
    paths = client.json("GET", "schema/")["paths"]
    lists = [path for path in paths if "get" in paths[path] and re.fullmatch(r"/api/v1/[\w-]+/", path)]
    return [path for path in lists if client.get(path).ok]


def time_pages(title, client, pages):
    results = {page: [timed(client, page) for _ in range(REPEATS)] for page in pages}
    times = {page: [ms for ms, _ in found] for page, found in results.items()}
    print(f"  {title}, {len(pages)} pages: {describe([ms for found in times.values() for ms in found])}", flush=True)
    for page in pages:
        if median(times[page]) > 300 or not all(worked for _, worked in results[page]):
            print(f"    {median(times[page]):.0f} ms {page} {'' if results[page][0][1] else 'FAILED'}")


def measure(site):
    clients = {role: sign_in(site, role) for role in ROLES}
    # Enough rows that every list is already more than one page long.
    site.call(DATA, "grow", 60, 12_000, 9_000)
    pages = {role: pages_of(client, 1) for role, client in clients.items()}
    lists = api_lists(clients["staff"])

    def query_counts():
        return {role: site.call(DATA, "query_counts", f"{role}@example.test", pages[role] + lists) for role in ROLES}

    before = query_counts()
    scenario = site.call(DATA, "add_corridor")
    site.call(DATA, "grow", 500, 200_000, 100_000)
    grown = [
        f"    {role} {page}: {before[role][page]} to {count}"
        for role, counts in query_counts().items()
        for page, count in counts.items()
        if count > before[role][page]
    ]
    print(f"  Pages and lists whose query count grew with the data: {len(grown)}", *grown, sep="\n")
    for role, client in clients.items():
        time_pages(role.title(), client, pages[role])
    time_pages("Complaint filters", clients["staff"], [f"/complaints/?{query}" for query in COMPLAINT_FILTERS])
    time_pages("API lists", clients["staff"], lists)
    corridor = clients["staff"].json("GET", f"scenarios/{scenario}/")["project"]
    inside = [page for page in pages_of(clients["staff"], corridor) if page.startswith(f"/projects/{corridor}/")]
    time_pages("A project with 20,000 receivers", clients["staff"], inside)


if __name__ == "__main__":
    for stack in chosen_stacks():
        print(f"{stack} (target: 300 ms at the 95th percentile)", flush=True)
        with installation(stack) as site:
            measure(site.serve("--demo"))
