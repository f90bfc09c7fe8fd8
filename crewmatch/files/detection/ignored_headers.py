"""Find the columns that the caller wants left out, by their headers."""

from collections.abc import Sequence

from crewmatch.files import keywords
from crewmatch.files.findings import Corrections, quoted
from crewmatch.files.layout import IGNORED, Layout
from crewmatch.files.spelling import did_you_mean
from crewmatch.model.errors import InputError
from crewmatch.model.names import key


def ignoring_headers(headers: Sequence[str], layouts: Sequence[Layout], listed: Sequence[str]) -> Corrections:
    """Make the corrections that ignore every column with one of these headers.

    Raises if a header is in no table of answers, and not among those `listed` in the staff list.
    """
    corrections = Corrections()
    for header in headers:
        found = {layout: columns for layout in layouts if (columns := _columns_headed(header, layout))}
        if not found and key(header) not in map(key, listed):
            titles = [label for layout in layouts for label in layout.labels if label]
            raise InputError(f"No column of answers is headed {quoted(header)}. {did_you_mean(header, titles)}")
        for layout, columns in found.items():
            corrections = corrections.plus(Corrections.of_columns(layout, dict.fromkeys(columns, IGNORED)))
    return corrections


def _columns_headed(header: str, layout: Layout) -> list[int]:
    """Return the columns with this header, as a message quotes it too, or else those of a grid with this question."""

    def plain(text: str) -> str:
        return keywords.without_question_number(text).rstrip("?:*-—[(【 ")

    titles, wanted = list(map(layout.title, range(len(layout.columns)))), plain(header)
    whole = [at for at, title in enumerate(titles) if wanted in (plain(title), plain(quoted(title)[1:-1]))]
    return whole or [
        at
        for at, title in enumerate(titles)
        if any(question and plain(question) == wanted for question, _ in keywords.question_name_splits(title))
    ]
