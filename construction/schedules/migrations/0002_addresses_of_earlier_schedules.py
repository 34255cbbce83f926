"""Lets a search find the addresses in schedules that were drafted before they were kept apart from the document."""

from django.db import migrations

from construction.methods.addresses import comparable

_TOLD = "Addresses to be told: "


def _whole(text):
    digits = str(text).replace(",", "")
    return int(digits) if digits.isdecimal() else None


def _places(parts):
    found = {}
    for block in parts.get("noise", ()):
        if block.get("caption") == "Predicted noise, worst first":
            for row in (dict(zip(block["columns"], each, strict=True)) for each in block["rows"]):
                figures = [_whole(row[name]) for name in ("Distance (m)", "LAeq (dB)", "Limit (dB)")]
                found.setdefault(row.get("Receiver") or row["Neighbour"], figures)
    for block in parts.get("communication", ()):
        if block.get("text", "").startswith(_TOLD):
            for address in block["text"].removeprefix(_TOLD).removesuffix(".").split("; "):
                if not address.startswith("and "):
                    found.setdefault(address, [None, None, None])
    return [[address, *figures] for address, figures in found.items()]


def fill(apps, schema_editor):
    contents = apps.get_model("reviews", "Content").objects.using(schema_editor.connection.alias)
    schedules = apps.get_model("schedules", "Schedule").objects.using(schema_editor.connection.alias)
    for pk in list(schedules.filter(content__addresses="").values_list("content", flat=True)):
        parts, data = contents.values_list("parts", "data").get(pk=pk)
        places = _places(parts)
        addresses = "\n".join(comparable(place[0]) for place in places)
        contents.filter(pk=pk).update(data={**data, "places": places}, addresses=addresses)


class Migration(migrations.Migration):
    dependencies = [("schedules", "0001_initial"), ("reviews", "0002_searchable_content")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop, elidable=True)]
