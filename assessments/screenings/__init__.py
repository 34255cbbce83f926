"""Tier 1 and Tier 2 screenings of construction and maintenance work."""
