"""Measuring the noise of a road surface: pass-by and close-proximity (CPX) surveys."""
