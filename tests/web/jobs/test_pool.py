"""Functions that run in job processes."""

import os
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from django.utils import translation

from tests.stack import eventually
from webui import jobs
from webui.access.seats import clean_name
from webui.core.problems import ProblemError
from webui.jobs import pool as pools


@pytest.fixture
def pool(settings, monkeypatch):
    settings.JOB_PROCESSES = 1
    monkeypatch.setattr(pools, "pool", started := pools.Pool())
    yield started
    started.stop()


def test_one_process_of_low_priority_does_job_after_job_until_it_is_idle(pool, monkeypatch):
    monkeypatch.setattr(pools, "IDLE_SECONDS", 3)
    process = psutil.Process(jobs.run(os.getpid))

    with translation.override("fr"), pytest.raises(ProblemError) as refused:
        jobs.run(clean_name, "")

    assert (refused.value.field, refused.value.why[:8]) == ("name", "Veuillez")
    assert process.nice() > psutil.Process().nice()
    assert jobs.run(os.getpid) == process.pid != os.getpid()
    pool.processes[0].used_at -= 3
    eventually(lambda: not process.is_running())


def test_a_job_that_runs_out_of_time_is_ended(pool):
    with pytest.raises(jobs.JobError, match="took too long"):
        jobs.run(time.sleep, 60, seconds=0.01)

    assert pool.processes[0].process.poll() is not None


def test_stopping_frees_the_threads_that_wait(pool):
    with ThreadPoolExecutor() as threads:
        waiting = [threads.submit(jobs.run, time.sleep, 60) for _ in range(2)]
        eventually(lambda: pool.processes)
        pool.stop()

    assert [one.exception().status for one in waiting] == [503, 503]


def test_a_group_takes_turns_and_others_pass_it_until_the_pool_is_full(pool, settings, monkeypatch):
    settings.JOB_PROCESSES = 2
    monkeypatch.setattr(pools, "SHORT_WAIT_SECONDS", 0)
    monkeypatch.setattr(pools, "LONGEST_WAIT_SECONDS", 0)

    with pool.borrowed("first") as first:
        with pytest.raises(jobs.JobError, match="busy"), pool.borrowed("first"):
            pass
        with pool.borrowed("second") as second, pytest.raises(jobs.JobError, match="busy"), pool.borrowed(None):
            pass

    with pool.borrowed("second") as again:
        assert again is second is not first
