"""Each feature folder is a Django app, so that adding one changes nothing outside it."""

from pathlib import Path

PACKAGES = ("assessments", "surfaces", "construction")

_ROOT = Path(__file__).resolve().parent.parent
FEATURES = [
    f"{package}.{found.parent.name}" for package in PACKAGES for found in sorted(_ROOT.glob(f"{package}/*/apps.py"))
]
