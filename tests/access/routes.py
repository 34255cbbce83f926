"""Every route of the site, and the rules that the features give for them."""

import pkgutil
from dataclasses import dataclass
from importlib import import_module

from django.urls import URLResolver, get_resolver, reverse

from tests.access import rules

RULES = {
    name: rule
    for module in pkgutil.iter_modules(rules.__path__)
    for name, rule in import_module(f"{rules.__name__}.{module.name}").RULES.items()
}


@dataclass(frozen=True)
class Route:
    name: str
    view: object
    arguments: tuple

    @property
    def is_api(self):
        return hasattr(self.view, "cls")

    @property
    def methods(self):
        if not self.is_api:
            return ["get", "post"]
        offered = getattr(self.view, "actions", None) or dir(self.view.cls)
        return [method for method in ("get", "post", "put", "patch", "delete") if method in offered]

    def url(self, demo):
        rule = RULES[self.name]
        return reverse(self.name, kwargs=rule.arguments_for(self.arguments, demo)) + (
            rule.query and f"?{rule.query.format(project=demo.project.pk)}"
        )


def _walk(patterns, prefix="", arguments=()):
    for entry in patterns:
        taken = (*arguments, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from _walk(entry.url_patterns, f"{prefix}{entry.namespace}:" if entry.namespace else prefix, taken)
        else:
            yield Route(f"{prefix}{entry.name}", entry.callback, taken)


ROUTES = list(_walk(get_resolver().url_patterns))
