from tests.access.rule import SIGNED_IN, Rule

RULES = {"cross-section": Rule(SIGNED_IN)}
