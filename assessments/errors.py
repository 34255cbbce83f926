"""The one error for input that a person can correct."""

from collections.abc import Mapping, Sequence


class InputError(ValueError):
    """Bad input, by field. Commands exit 2, the API answers 400, and forms show it beside the field.

    A field inside a list is named by its path, such as `items.0.distance_m`; "" means the input as a whole.
    """

    def __init__(self, errors: Mapping[str, str | Sequence[str]]) -> None:
        self.errors = {field: [said] if isinstance(said, str) else list(said) for field, said in errors.items()}
        super().__init__(self.errors)

    @property
    def messages(self) -> list[str]:
        """Every message, without its field."""
        return [message for messages in self.errors.values() for message in messages]

    def __str__(self) -> str:
        return "\n".join(
            f"{field}: {message}" if field else message
            for field, messages in self.errors.items()
            for message in messages
        )
