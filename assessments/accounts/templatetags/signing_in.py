from allauth.account.fields import PasswordField
from django import forms, template

register = template.Library()

NEW_PASSWORD_HELP = "At least 12 characters. Three or four unrelated words work well."


@register.filter
def in_our_style(form: forms.BaseForm) -> forms.BaseForm:
    """One of django-allauth's forms, with labels in sentence case, no placeholders and short help."""
    for name, field in form.fields.items():
        field.widget.attrs.pop("placeholder", None)
        field.label = "Email address" if name in ("login", "email") else str(field.label).capitalize()
        if isinstance(field, PasswordField):
            field.help_text = NEW_PASSWORD_HELP if name == "password1" else ""
    return form
