"""Choosing surfaces: for one section, for a whole scenario, and what to watch for on the road."""
