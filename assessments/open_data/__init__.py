"""Finding places, and filling in a site, from the open data that LINZ and NZTA publish."""
