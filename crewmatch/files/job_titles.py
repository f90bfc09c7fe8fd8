"""Tell from a job title whether someone is a chief or a steward."""

import re
from functools import lru_cache

from crewmatch.files import keywords
from crewmatch.model.names import key
from crewmatch.model.rules import Side

# Whether a deputy or a trainee leads a team is for the depot to say.
_ALMOST_A_CHIEF = re.compile(r"deputy|assistant|vice|trainee|acting|former|\bnot?n?\b|副|见习|实习|代理|非")
_ALMOST_A_STEWARD = re.compile(r"\b(?:head|lead|principal)\b|主任|领班")
_OTHER_WORDS: dict[str, Side] = {
    "c": "chief",
    **dict.fromkeys(("s", "crew", "member", "crew member", "team member", "cabin crew"), "steward"),
}
# Headers that hold the roles only where no column plainly does.
_JOB = re.compile(
    r"(?:(?:what is )?your )?(?:role|position|job(?: title| role)?|post)|(?:[您你]的)?(?:岗位(?:名称)?|职务|职位)"
)


@lru_cache(maxsize=10_000)  # a grid is searched for a column of roles, and has the same few numbers in each
def side_of_job_title(text: str) -> Side | None:
    """Return the side that a job title plainly means, or None for titles such as 'Deputy chief'."""
    side = keywords.side_named(text) or _OTHER_WORDS.get(key(text))
    doubtful = _ALMOST_A_CHIEF if side == "chief" else _ALMOST_A_STEWARD
    return None if doubtful.search(key(text)) else side


def is_job_header(title: str) -> bool:
    """Whether a header such as 'Position' says that its column holds job titles."""
    return bool(_JOB.fullmatch(keywords.bare_header(title)))
