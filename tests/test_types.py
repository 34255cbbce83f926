import re
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_any_stays_rare():
    packages = ("roadnoise", "assessments", "surfaces", "construction")
    sources = [path for name in packages for path in (ROOT / name).rglob("*.py") if "migrations" not in path.parts]
    assert len(sources) > 500
    assert sum(len(re.findall(r"\bAny\b", path.read_text(encoding="utf-8"))) for path in sources) < 900
