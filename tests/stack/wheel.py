"""Builds a wheel from this repository's git URL, installs it outside the checkout, and does the main job on its demo.

python -m tests.stack.wheel     (it sees only what is committed)
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.stack.installation import DEMO_PASSWORD, ROOT, STAFF_EMAIL, Installation
from tests.stack.main_job import do_main_job


def install(folder):
    def run(*arguments):
        subprocess.run([sys.executable, "-m", *arguments], check=True, cwd=folder)

    run("pip", "wheel", "--quiet", "--no-deps", f"git+{ROOT.as_uri()}")
    (wheel,) = folder.glob("roadnoise-*.whl")
    run("venv", "--without-pip", "venv")
    pins = ["--constraints", ROOT / "requirements.txt"]
    run("uv", "pip", "install", "--quiet", "--python", "venv", *pins, wheel)
    return folder / "venv/bin/roadnoise"


def open_pages_and_their_files(staff):
    """Every page one click from the home page or a project, with its scripts and styles."""
    starts = ["/", *(f"/projects/{project['id']}/" for project in staff.rows("projects/"))]
    pages = {link for start in starts for link in staff.links(start)}
    files = {link for page in pages for link in re.findall(r'[" ](/static/[^" ]+)', staff.page(page))}
    for file in files:
        staff.page(file)
    assert files
    return len(pages), len(files)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with Installation(folder / "data", [install(folder)], cwd=folder) as site:
            started = time.monotonic()
            site.serve("--demo")
            print(f"The first `roadnoise serve --demo` answered after {time.monotonic() - started:.0f} s.")
            pages, files = open_pages_and_their_files(site.sign_in(STAFF_EMAIL, DEMO_PASSWORD))
            do_main_job(site, site.api(STAFF_EMAIL))
    print(f"The installed wheel served {pages} pages and {files} static files, and did the main job.")
