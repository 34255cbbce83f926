from assessments.pages.hooks import Link

SECTIONS = [Link("Site map", "site:page", "site", 20)]
