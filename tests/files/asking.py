"""The tiny depot as files, and the questions that reading raises."""

import pytest

from crewmatch.files.findings import Corrections, ReadError
from tests.files.writers import read

CHIEFS = "Name,Cy,Di,Ed,Flo\nAnn,1,2,3,4\nBob,2,4,1,3\n"
STEWARDS = "Name,Ann,Bob\nCy,1,2\nDi,1,2\nEd,2,1\nFlo,1,2\n"
STAFF = (
    "Staff number,Name,Role,Email\n0101,Ann,Chief,a@x.org\n0102,Bob,Chief,b@x.org\n0201,Cy,Steward,c@x.org\n"
    "0202,Di,Steward,d@x.org\n0203,Ed,Steward,e@x.org\n0204,Flo,Steward,f@x.org\n"
)


def problems(*files, **options):
    with pytest.raises(ReadError) as caught:
        read(*files, **options)
    return caught.value.problems


def labels(problem):
    return [fix.label for fix in problem.fixes]


def fix_labelled(label, *found):
    """The first fix that the manager would see under this label."""
    return next(fix for problem in found for fix in problem.fixes if fix.label == label)


def fixed(files, *clicked, **options):
    """The reading after clicking, one after another, the first fix with each label."""
    corrections = Corrections()
    for label in clicked:
        found = problems(*files, **options, **vars(corrections))
        corrections = corrections.plus(fix_labelled(label, *found).corrections)
    return read(*files, **options, **vars(corrections))


def said(reading, side="chief"):
    return reading.depot.table(side).said.tolist()
