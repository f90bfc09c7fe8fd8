"""Starting the dashboard, from a checkout or from an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def dashboard_folder() -> Path:
    """Where app.py and pages/ are. A checkout wins, as the copy in an editable install goes stale."""
    checkout = _PACKAGE.parent
    is_checkout = (checkout / "pyproject.toml").exists() and (checkout / "app.py").exists()
    return checkout if is_checkout else _PACKAGE / "_dashboard"


def start(port: int | None, address: str | None, hosts: list[str], browser: bool) -> None:
    from streamlit.web import cli

    options = [f"--server.port={port}"] if port else []
    options += [f"--server.address={address}"] if address else []
    options += [f"--server.allowedHosts={host}" for host in ["localhost", "127.0.0.1", *hosts]] if hosts else []
    options += [] if browser else ["--server.headless=true"]
    cli.main(["run", str(dashboard_folder() / "app.py"), *options], prog_name="streamlit")
