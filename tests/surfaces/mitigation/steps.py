from surfaces.mitigation import services
from surfaces.mitigation.findings import Findings
from surfaces.mitigation.models import Appraisal


def findings(appraisal):
    return Findings(Appraisal.objects.get(pk=appraisal.pk))


def area_of(appraisal, label):
    return next(area for area in findings(appraisal).areas if label in [ppf.label for ppf in area.ppfs])


def option_of(appraisal, label, name):
    return next(option for option in area_of(appraisal, label).options if str(option.record) == name)


def choose(appraisal, user, label, name):
    option = option_of(appraisal, label, name).record
    services.choose(option.area, user, option, f"{name} suits this place.")


def decide(appraisal, user):
    for label, name in {"1 North Road": "Wall", "2 South Road": "Asphalt", "The farm": "No mitigation"}.items():
        choose(appraisal, user, label, name)
