"""Small pieces of English that messages share."""

from collections.abc import Iterable


def ordinal(number: int) -> str:
    ending = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def count(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def listing(names: Iterable[str], most: int = 8) -> str:
    """'A, B and C', or 'A, B and 12 more' past `most` names."""
    shown = list(names)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1:,} more"]
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)


def figure(value: float) -> str:
    """An objective, which is exact to three decimals, without trailing zeros."""
    return f"{value:,.3f}".rstrip("0").rstrip(".")
