"""Finds the surfaces and barrier heights that protect the most people for the least money."""
