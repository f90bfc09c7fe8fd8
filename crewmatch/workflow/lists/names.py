"""Turns typed text into a person, and gives the terms by which the table's picker finds each person."""

import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

from crewmatch.files.spelling import near_misses
from crewmatch.languages import pinyin
from crewmatch.model.depot import Depot
from crewmatch.model.rules import Side
from crewmatch.model.staff import Register

_MOST_SUGGESTIONS = 8  # as many as the picker shows without scrolling


def search_words(text: str) -> list[str]:
    """Split a text into words of letters and digits, in lower case and without accents.

    `searchWords` in the table's search.js does the same to what is typed.
    """
    signs = (sign for sign in unicodedata.normalize("NFKD", text.lower()) if unicodedata.category(sign)[0] != "M")
    return "".join(sign if sign.isalnum() else " " for sign in signs).split()


@lru_cache(maxsize=20_000)
def search_terms(name: str, tag: str) -> tuple[str, ...]:
    """Return the terms that find a person: each word of their name, the whole of it, its pinyin, and their tag."""
    words, tag_words = search_words(name), search_words(tag)
    terms = [*words, "".join(words), *pinyin.search_terms(name), *tag_words, "".join(tag_words)]
    return tuple(term for term in dict.fromkeys(terms) if term)


@dataclass(frozen=True)
class Names:
    """One side's people, among whom typed text is looked up. It never guesses."""

    depot: Depot
    side: Side

    def meant_by(self, text: str) -> list[str]:
        """Name everyone whose full name, staff number or address this is."""
        return [self.depot.people(self.side)[index] for index in self._register.candidates(text)]

    def suggestions_for(self, text: str) -> tuple[str, ...]:
        """Name a few people whom a text may stand for: those of whose name it is a part, or else near misses."""
        if text not in self._suggestions_by_text:
            words = search_words(text)
            partly = [
                name
                for name, terms in self._terms.items()
                if words and all(any(word in term for term in terms) for word in words)
            ]
            self._suggestions_by_text[text] = tuple((partly or near_misses(text, self._terms))[:_MOST_SUGGESTIONS])
        return self._suggestions_by_text[text]

    @cached_property
    def _suggestions_by_text(self) -> dict[str, tuple[str, ...]]:
        return {}

    @cached_property
    def _register(self) -> Register:
        return self.depot.register(self.side)

    @cached_property
    def _terms(self) -> dict[str, tuple[str, ...]]:
        people = {name: self.depot.person(self.side, name) for name in self.depot.people(self.side)}
        return {name: search_terms(person.name, person.tag) for name, person in people.items()}
