"""The reseal check: what the changes of surface in RAMM or a works programme mean for neighbours."""
