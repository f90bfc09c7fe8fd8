"""One browser tab, played by Streamlit's AppTest."""

import json
from pathlib import Path

from streamlit.testing.v1 import AppTest

from crewmatch.store import depots
from crewmatch.store.connection import default_path
from crewmatch.store.workspace import Workspace
from crewmatch.workflow import jobs

APP = Path(__file__).parents[2] / "app.py"
# The id of each page's tabs, by label.
TABS = {
    "start": {},
    "staff": {"People": "people", "Upload": "upload"},
    "preferences": {"Rankings": "rankings", "Upload": "upload", "Ballots": "ballots", "Criteria": "criteria"},
    "rules": {"Rules": "rules", "Upload": "upload"},
    "solve": {},
    "teams": {},
    "satisfaction": {"Whole depot": "overview", "Every pair": "pairs", "Who got which choice": "choices"},
    "convergence": {"Runs": "runs", "What does a parameter do?": "sweep"},
    "what-if": {
        "Replan": "replan",
        "Compare": "compare",
        "Trade-off": "tradeoff",
        "How sure?": "sensitivity",
        "Upload a roster": "roster",
    },
    "benchmark": {},
}


class Visitor:
    def __init__(self, depot=None, url="http://localhost:8501", link=None):
        self.app = AppTest.from_file(APP, default_timeout=60)
        self.app.context = {"url": url}
        if depot:
            link = {"depot": depots.save(default_path(), Workspace("Test depot", depot), None).id}
        # The small example is much quicker to solve than the one that an empty link opens.
        self.app.query_params.update({"example": "small"} if link is None else link)
        self.page, self.tab = "start", None
        self.run()

    @property
    def session(self):
        return self.app.session_state["session"]

    @property
    def link(self):
        return dict(self.app.query_params)

    @property
    def text(self):
        """All the words on the page, without Markdown's escapes."""
        kinds = ("title", "subheader", "markdown", "caption", "text", "info", "success", "warning", "error", "html")
        words = "\n".join(element.value for kind in kinds for element in self.app.get(kind))
        return words.replace("\\", "").replace("\u2060", "")

    @property
    def board(self):
        """What the board's script is given."""
        return json.loads(self.app.get("bidi_component")[0].proto.json)

    def run(self, wait=True):
        """AppTest does not keep a tab open, so it is asked for on every run."""
        self.app.session_state[f"{self.page}_wanted"] = self.tab and TABS[self.page][self.tab]
        self.app.run()
        assert not self.app.exception
        if wait and (self.app.progress or jobs.running(self.session)):
            if job := jobs.running(self.session):
                assert job.done.wait(60)
            self.run()
        return self

    def open(self, page, tab=None):
        self.page, self.tab = page, tab
        self.app.switch_page(f"pages/{page}.py")
        return self.run()

    def find(self, kind, label):
        return next(widget for widget in self.app.get(kind) if label in (widget.label.replace("\\", ""), widget.key))

    def click(self, label, wait=True):
        self.find("button", label).click()
        return self.run(wait)

    def set(self, kind, label, value):
        self.find(kind, label).set_value(value)
        return self.run()

    def upload(self, index, name, content):
        self.app.file_uploader[index].upload(name, content.encode() if isinstance(content, str) else content)
        return self.run()
