"""Noise and vibration logs, read as numpy columns because they run to millions of rows."""
