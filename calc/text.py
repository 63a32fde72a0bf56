"""Words for people, held as a key and its arguments until the application knows the language."""

from collections.abc import Callable

from railground.calc.record import record


@record
class Text:
    """A message of the catalogue. An argument is a number, a user's string, another Text or a tuple of these."""

    key: str
    arguments: tuple[tuple[str, object], ...] = ()


Say = Callable[[Text | str], str]  # Puts a Text into the user's language.


def text(key: str, /, **arguments: object) -> Text:
    return Text(key, tuple(arguments.items()))


class InputError(ValueError):
    """Input that cannot be used. Each problem names its place and its cure."""

    def __init__(self, *problems: Text) -> None:
        super().__init__(*problems)
        self.problems = problems
        self.message = ""  # The application fills this in once it knows the language.

    def __str__(self) -> str:
        return self.message or repr(self.problems)


def at(place: Text | str, problem: Text) -> Text:
    """A problem or a warning with the file, row or entity that it is about."""
    return text("place.problem", place=place, problem=problem)
