"""English formatting that messages share: ordinals, plurals, lists of names and figures."""

from collections.abc import Iterable


def ordinal(number: int) -> str:
    """Write a number as '1st', '2nd' or '11th'."""
    ending = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def count(number: int, one: str, many: str = "") -> str:
    """Write a number with its noun in the singular or plural, such as '1 steward' or '3 stewards'."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def listing(names: Iterable[str], most: int = 8) -> str:
    """Join names as 'A, B and C', or as 'A, B and 12 more' past `most` names."""
    shown = list(names)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1:,} more"]
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)


def figure(value: float) -> str:
    """Write a number to at most three decimals, to which an objective is exact, without trailing zeros."""
    return f"{value:,.3f}".rstrip("0").rstrip(".")
