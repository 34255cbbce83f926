"""Ground vibration, airblast and ground-borne noise, from sections 2 and 4 of the construction guide (2019)."""
