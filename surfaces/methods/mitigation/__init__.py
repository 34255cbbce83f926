"""Choosing the best practicable option: assessment areas, the works in each option, and what they cost and give."""
