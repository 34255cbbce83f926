"""The parts of a road-traffic noise report that come from scenarios' results."""
