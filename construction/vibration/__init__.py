"""Vibration and blasting in a project: its ground and limits, results, and the quick calculators."""
