"""Check a job: one page from a place, nights and a plant list to what the job needs."""
