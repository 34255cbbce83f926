from assessments.pages.hooks import Link

SECTIONS = [Link("Reseal checks", "reseal-checks:list", "Road in use", 40)]
