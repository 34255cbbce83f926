"""Outdoor sound propagation by ISO 9613-2:1996, with the path construction of ISO/TR 17534-3:2015.

`equations` holds each term once, and `engine` applies them to a `scene`.
"""

METHOD_VERSION = "iso9613-1"
