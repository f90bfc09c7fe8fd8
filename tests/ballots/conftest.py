import pytest

from crewmatch.ballots import addresses, server
from crewmatch.store.connection import default_path
from tests.ballots.box import free_port


@pytest.fixture
def port():
    """Of a running box."""
    port, store = free_port(), default_path()
    server.start(store, addresses.site_at("127.0.0.1", port))
    yield port
    server.stop(store)
