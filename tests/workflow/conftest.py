import pytest

from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from crewmatch.workflow.session import DepotSession
from tests.depots import tiny


@pytest.fixture
def session():
    """A session on the tiny depot, already saved."""
    opened = DepotSession(default_path(), Workspace("North", tiny()))
    opened.save()
    return opened
