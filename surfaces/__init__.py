"""The road in use: surfaces, their corrections, and road-traffic noise."""
