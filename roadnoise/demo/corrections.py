"""No set is loaded: the real one is not to hand, and a made-up one could be mistaken for it."""

from roadnoise.demo import Demo
from surfaces.corrections.services import save_measured

ORDER = 28


def build(demo: Demo) -> None:
    source = "Demo data: an invented consultant's report"
    save_measured(demo.project, surface="SMA-14", correction_db=1.4, source=source, user=demo.staff, in_use=False)
