"""What one call of a verb carries with it: its language, its workers and whom it tells of its progress."""

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Self

from railground.calc.stability.compiling import on_compiling
from railground.calc.text import InputError, Text, text
from railground.plugin.messages import LANGUAGES, Language, Voice, system_language

if TYPE_CHECKING:
    from railground.plugin.pool import Pool

Progress = Callable[[str, int, int], None]


class Session:
    """As a context, it stops its workers, and puts the words into any InputError that leaves it."""

    def __init__(
        self, language: Language | None = None, progress: Progress | None = None, jobs: int | None = None
    ) -> None:
        if language not in (None, *LANGUAGES) or (jobs is not None and jobs < 1):
            raise ValueError(f"language is one of {LANGUAGES}, and jobs at least 1")
        self.jobs = jobs
        self.pool: Pool | None = None  # Started by the first work that is worth it.
        self.say = Voice(language or system_language())
        self._chosen, self._progress = language, progress

    def adopt(self, language: object) -> None:
        """Speak a file's language, unless the caller chose one."""
        if self._chosen is None:
            self.say = next((Voice(known) for known in LANGUAGES if known == language), self.say)

    def report(self, doing: Text, done: int = 0, total: int = 1) -> None:
        if self._progress:
            self._progress(self.say(doing), done, total)

    def stop_workers(self) -> None:
        if self.pool:
            self.pool.close()
            self.pool = None

    def __enter__(self) -> Self:
        self._listening = on_compiling.set(cache(lambda: self.report(text("progress.compiling"))))  # Says it once.
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        self.stop_workers()
        on_compiling.reset(self._listening)
        if isinstance(error, InputError):
            error.message = "\n".join(self.say(text("word.error", problem=problem)) for problem in error.problems)
