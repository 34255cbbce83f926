"""Whole-installation backups, and the hand-over archive of one project."""
