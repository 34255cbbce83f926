"""What would fix an exceedance, in the order of preference of the construction guide (2019), section 5."""
