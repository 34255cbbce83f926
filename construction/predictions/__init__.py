"""Tier 3 construction noise: the project's limits, its predictions, and traffic diversions."""
