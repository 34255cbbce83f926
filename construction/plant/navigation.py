from assessments.pages.hooks import Link

SECTIONS = [Link("Plant", "plant:list", "jobs", 12, also=("measured-plant",))]
