from assessments.pages.hooks import Link

SECTIONS = [Link("Uploads", "imports:list", "project", order=90)]
