"""Schedules to the management plan, night-work requests, and what council sees of them."""
