from assessments.pages.hooks import Link

SECTIONS = [Link("Surface surveys", "surveys:list", "Road in use", 80)]
