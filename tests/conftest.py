import pytest
from hypothesis import HealthCheck, Phase, settings

# The inputs are mostly seeds, which shrinking does not simplify.
settings.register_profile(
    "standard",
    phases=[Phase.explicit, Phase.generate],
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("quick", settings.get_profile("standard"), max_examples=5)
settings.register_profile("thorough", settings.get_profile("standard"), derandomize=False, max_examples=1500)
settings.load_profile("standard")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Give each test a data folder of its own, so that none touches the real one or another test's."""
    monkeypatch.setenv("CREWMATCH_HOME", str(tmp_path / "home"))
    return tmp_path / "home"
