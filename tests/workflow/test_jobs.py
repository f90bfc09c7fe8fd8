"""A job is worded in its starter's language, and no other visitor sees those words."""

import threading

from crewmatch import InputError, NoPlanError
from crewmatch.languages import tr
from crewmatch.languages.audience import Audience, writing_for
from crewmatch.model.rules import Rule
from crewmatch.store import depots
from crewmatch.store.workspace import Workspace
from crewmatch.workflow import jobs
from crewmatch.workflow.session import DepotSession
from tests.depots import tiny

CHINESE = Audience("zh")


def another_tab(session):
    return DepotSession(session.path, depots.load(session.path, session.workspace.id))


def start_held(session):
    """Start a job that takes a step, and fails once it is stopped."""
    stepped = threading.Event()

    def work(control):
        control.step(1, 2, tr("Trying each wish"))
        stepped.set()
        assert jobs.running(session).stop.wait(60)
        session.depot.index("chief", "Zed")

    jobs.start(session, tr("Benchmarking"), work)
    assert stepped.wait(60)
    return jobs.running(session)


def finish(job):
    job.stop.set()
    assert job.done.wait(60)


def test_two_jobs_at_once_each_keep_their_starters_language(session):
    other = DepotSession(session.path, Workspace("South", tiny()))
    with writing_for(CHINESE):
        chinese = start_held(session)
    english = start_held(other)
    finish(chinese)
    finish(english)
    assert str(session.messages.failure) == "没有名叫“Zed”的列车长。"
    assert str(other.messages.failure) == "There is no chief called 'Zed'."


def test_a_visitor_in_another_language_gets_general_words_for_the_same_job(session):
    with writing_for(CHINESE):
        job = start_held(session)
    finish(job)
    assert job.title == "Working on this depot"
    assert job.progress.doing == ""
    assert job.progress.share == 0.5
    english, chinese = another_tab(session), another_tab(session)
    jobs.deliver_failure(english)
    assert isinstance(english.messages.failure, InputError)
    assert str(english.messages.failure) == "The last task for this depot failed. Run it again to see why."
    english.messages.clear_failure()
    jobs.deliver_failure(english)
    assert english.messages.failure is None
    with writing_for(CHINESE):
        assert job.title == "正在对比算法"
        assert job.progress.doing == "正在逐个尝试志愿"
        jobs.deliver_failure(chinese)
    assert str(chinese.messages.failure) == "没有名叫“Zed”的列车长。"


def test_clashing_rules_reach_a_visitor_in_their_own_language(session):
    def clash(_):
        raise NoPlanError("These rules clash.", (Rule("apart", "甲", "乙"),))

    jobs.start(session, "Solving", clash)
    if job := jobs.running(session):
        finish(job)
    visitor = another_tab(session)
    with writing_for(CHINESE):
        jobs.deliver_failure(visitor)
    assert str(visitor.messages.failure) == "上一次搜索未找到方案。请重新运行以查看原因。\n- 甲与乙须分开"
