"""The management plan (CNVMP) and the Tier 3 assessment report."""
