from assessments.project_setup.forms import ConditionForm, ContactForm
from assessments.projects.models import Condition, Contact
from assessments.registers.register import Register


class Contacts(Register):
    model = Contact
    form = ContactForm
    columns = ["name", "kind", "organisation", "phone"]
    intro = "These people appear in the management plan, schedules and letters to neighbours."
    empty = "Add an agency staff member and someone on site who can act at once. Every letter must name both."


class Conditions(Register):
    model = Condition
    form = ConditionForm
    columns = ["reference", "text"]
    intro = (
        "The designation or consent conditions about noise and vibration, quoted in the management plan. "
        "If one sets its own limits, enter those under the project's noise or vibration criteria too."
    )
    empty = "Add each condition that applies. Maintenance work usually has none."
