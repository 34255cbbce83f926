from assessments.pages.hooks import Link

SECTIONS = [Link("Reseal checks", "reseal-checks:list", "road", 40, leads_for="maintenance")]
