from django.db import migrations

# A letter and a visit for anyone over the limit, and relocation from 10 dB over on any night.
BEFORE_GRADING = {
    "letter_over_db": 1,
    "visit_over_db": 1,
    "relocate_over_db": 10,
    "relocate_nights": 1,
    "sensitive_step_up": False,
}


def keep(apps, schema_editor):
    rules, projects = apps.get_model("advice", "ResponseRules"), apps.get_model("projects", "Project")
    rules.objects.bulk_create(
        rules(project_id=pk, **BEFORE_GRADING) for pk in projects.objects.order_by("pk").values_list("pk", flat=True)
    )


class Migration(migrations.Migration):
    dependencies = [("advice", "0001_initial")]

    operations = [migrations.RunPython(keep, migrations.RunPython.noop, elidable=True)]
