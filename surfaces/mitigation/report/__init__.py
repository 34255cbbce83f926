"""The road-traffic noise assessment that is reviewed, signed and issued."""
