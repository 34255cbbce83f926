"""Calculation of Road Traffic Noise (CRTN, 1988), as it is used in New Zealand.

`equations` holds each step once. `section` applies them to one cross-section, and `engine` to a whole `scene`.
"""

METHOD_VERSION = "crtn-1"
