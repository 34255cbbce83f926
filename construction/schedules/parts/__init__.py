"""The parts of a schedule, which the management plan and the Tier 3 report borrow."""
