from assessments.pages.hooks import Link

SECTIONS = [Link("Receivers", "receivers:list", "site", 22)]
