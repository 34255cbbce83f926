from django.db import migrations, models

MODELS = ("responserules", "historicalresponserules")


def field(default):
    return models.BooleanField(
        default=default,
        help_text="Until the ground is tested, the guide's method greatly overstates vibration far from the work. "
        "With this, it is taken to fall at least with distance to the power 1.5, as the US FTA has it.",
        verbose_name="respond to the vibration that is likely",
    )


class Migration(migrations.Migration):
    """Stored projects keep the rule that they had."""

    dependencies = [("advice", "0002_stored_projects_keep_their_responses")]

    operations = [
        *(migrations.AddField(model, "by_likely_vibration", field(default=False)) for model in MODELS),
        *(migrations.AlterField(model, "by_likely_vibration", field(default=True)) for model in MODELS),
    ]
