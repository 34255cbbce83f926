"""The colours and typeface that every document and figure shares."""

from pathlib import Path

TEAL = "#0b4f5c"
AMBER = "#b45309"
RED = "#b42318"
GREEN = "#1a7043"
GREY = "#56656b"
INK = "#1c2629"
RULE = "#cfd9dc"

# Each tone's text colour and background.
TONES = {"info": (TEAL, "#e8f2f4"), "good": (GREEN, "#e9f5ee"), "warn": (AMBER, "#fef6e9"), "bad": (RED, "#fdefed")}

FONT = "Source Sans 3"
FONT_DIRECTORY = Path(__file__).parent / "fonts"
