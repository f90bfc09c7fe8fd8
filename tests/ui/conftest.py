import pytest

from tests.ui.visitor import Visitor


@pytest.fixture
def visitor():
    return Visitor()
