from assessments.pages.hooks import Link

SECTIONS = [Link("Plant", "plant:list", "Plan the works", 12, also=("measured-plant",))]
