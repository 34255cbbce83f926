"""Finds each change of surface in RAMM records or a works programme, and what it means for neighbours."""
