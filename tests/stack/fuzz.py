"""Runs Schemathesis against the API of a private demo server on PostgreSQL, and lists the server errors.

python -m tests.stack.fuzz [EXAMPLES [PATH_PATTERN [staff | contractor | council]]]
"""

import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.stack.installation import ROOT, Installation
from tests.stack.services import Postgres

# Archiving and switching off come last, or the rest would meet nothing but refusals.
PASSES = [["--include-method", method] for method in ("GET", "POST", "PATCH", "PUT", "DELETE")]


def fuzz(site, examples, pattern, role):
    token = site.api(f"{role}@example.test").headers["Authorization"]
    command = [
        *(Path(sys.executable).with_name("schemathesis"), "run", f"{site.url}/api/v1/schema/"),
        *("--header", f"Authorization: {token}", "--checks", "not_a_server_error", "--phases", "examples,fuzzing"),
        *("--max-examples", examples, "--seed", "1", "--no-shrink", "--continue-on-failure", "--max-redirects", "0"),
        *("--suppress-health-check", "all", "--warnings", "off", "--request-timeout", "120"),
    ]
    hooks = {"SCHEMATHESIS_HOOKS": str(ROOT / "tests/stack/fuzz_hooks.py"), "no_proxy": "127.0.0.1"}
    skipped = ["--exclude-path-regex", f"^(?!.*({pattern}))"] if pattern else []
    return [
        subprocess.run([*command, *methods, *skipped], env=site.settings | hooks, cwd=site.folder).returncode
        for methods in PASSES
    ]


def server_errors(log):
    """Each traceback's route, last line in the project's own code, and exception."""
    for report in log.split("Internal Server Error: ")[1:]:
        ours = re.findall(rf'File "{re.escape(str(ROOT))}/(?!\.venv|roadnoise/logs)(.+?)", line (\d+)', report)
        raised = re.findall(r"^[\w.]+(?:Error|Exception|Exist)\b.*", report, re.MULTILINE)
        yield report.split()[0], ":".join(ours[-1]) if ours else "", raised[-1][:120] if raised else ""


def main(examples="25", pattern="", role="staff"):
    with Postgres.running() as postgres, tempfile.TemporaryDirectory() as folder:
        settings = {"DATABASE_URL": postgres.new_database(), "ROADNOISE_API_REQUESTS_A_MINUTE": "1000000"}
        with Installation(folder, **settings) as site:
            outcomes = fuzz(site.serve("--demo"), examples, pattern, role)
            errors = Counter(server_errors(site.server.log.read_text()))
    print(f"{errors.total()} server errors")
    for error, count in errors.items():
        print(count, *error)
    return bool(errors or any(outcomes))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
