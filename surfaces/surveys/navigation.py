from assessments.pages.hooks import Link

SECTIONS = [Link("Surface surveys", "surveys:list", "road", 80)]
