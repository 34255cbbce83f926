"""Calculations as database rows: frozen inputs, progress, and a stored result."""
