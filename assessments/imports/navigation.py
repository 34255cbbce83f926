from assessments.pages.hooks import Link

SECTIONS = [Link("Uploads", "imports:list", "Set up", order=90)]
