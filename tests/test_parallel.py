import operator
import os
import subprocess
import sys
import time

import loky
import psutil
import pytest

import brbdetail
from brbdetail import parallel
from brbdetail.errors import OptionError
from tests.support import ROOT
from tests.worker_jobs import die_in_a_child, hand_back, meet, refuse_or_wait, wait_for


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setattr(parallel, "_cores", lambda: 2)


def pids_in(folder):
    return [int(path.name) for path in folder.iterdir()]


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_processes_stay_for_several_rounds_and_keep_the_order(two_cores, tmp_path_factory):
    with parallel.shared_processes():
        rounds = [set(parallel.run_all(meet, [(tmp_path_factory.mktemp("round"),)] * 2, 1)) for _ in range(3)]
        for count in (0, 1, 2, 7, 1000):
            tripled = parallel.run_all(operator.mul, [(n, 3) for n in range(count)], 2)
            assert tripled == [*range(0, 3 * count, 3)]
    assert rounds == [rounds[0]] * 3 and len(rounds[0]) == 2
    assert list(filter(is_running, rounds[0])) == [os.getpid()]


def test_a_small_set_stays_in_this_process(two_cores):
    assert parallel.run_all(os.getpid, [()] * 3, 2) == [os.getpid()] * 3


def test_each_job_is_counted():
    heard = []
    with parallel.counting(lambda *count: heard.append(count)):
        parallel.run_all(abs, [(n,) for n in range(40)], 100)
    parallel.run_all(abs, [(1,)], 1)
    assert heard == [(n, 40) for n in range(41)]


def test_a_childs_error_is_raised_here_once_all_have_stopped(monkeypatch, tmp_path):
    monkeypatch.setattr(parallel, "_cores", lambda: 3)
    jobs = [(tmp_path, False), (tmp_path, True)]
    with parallel.shared_processes():
        with pytest.raises(OptionError, match="solver: is missing") as raised:
            parallel.run_all(refuse_or_wait, jobs, 1, lambda: wait_for(lambda: len(pids_in(tmp_path)) == 2))
        assert not any(map(is_running, pids_in(tmp_path)))
    assert "refuse_or_wait" in str(raised.value.__cause__)


def test_the_work_of_a_child_that_dies_is_done_here(two_cores):
    assert parallel.run_all(die_in_a_child, [(os.getpid(),)] * 9, 1) == [os.getpid()] * 9


def test_work_is_still_done_where_no_child_can_start(two_cores, monkeypatch):
    def full(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(loky, "ProcessPoolExecutor", full)
    assert parallel.run_all(os.getpid, [()] * 2, 1) == [os.getpid()] * 2


def test_a_program_that_embeds_python_starts_no_copy_of_itself(two_cores, monkeypatch):
    monkeypatch.setattr(sys, "executable", "modeller.exe")
    assert parallel.run_all(os.getpid, [()] * 2, 1) == [os.getpid()] * 2


def script(folder, text):
    (folder / "meeting").mkdir()
    (folder / "script.py").write_text(
        f"import pathlib, sys\nsys.path.insert(0, {str(ROOT)!r})\nfrom brbdetail import parallel\n"
        "from tests.worker_jobs import *\nparallel._cores = lambda: 2\nmeeting = pathlib.Path('meeting')\n"
        + text
    )
    return [sys.executable, folder / "script.py"]


def test_a_script_with_no_main_guard_runs_once(tmp_path):
    command = script(
        tmp_path,
        "with open('runs', 'a') as file: file.write('x')\n"
        "print(len(set(parallel.run_all(meet, [(meeting,)] * 2, 1))))\n",
    )
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (done.stdout.strip(), done.stderr, (tmp_path / "runs").read_text()) == ("2", "", "x")


def test_children_do_not_outlive_a_parent_that_is_killed(tmp_path):
    command = script(tmp_path, "parallel.run_all(refuse_or_wait, [(meeting, False)] * 2, 1)\n")
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as parent:
        try:
            wait_for(lambda: len(list((tmp_path / "meeting").iterdir())) == 2)
        finally:
            parent.kill()
    wait_for(lambda: not any(map(is_running, pids_in(tmp_path / "meeting"))))


def test_this_process_does_its_own_work_beside_another_and_then_takes_jobs(two_cores, tmp_path):
    here, heard = os.getpid(), []
    with parallel.counting(lambda *count: heard.append(count)):
        jobs = [(tmp_path, here, n) for n in range(21)]
        done = parallel.run_all(hand_back, jobs, 1, lambda: wait_for(lambda: pids_in(tmp_path)))
    assert [n for n, _ in done] == [*range(21)] and done[0][1] != here == done[-1][1]
    assert heard == sorted(heard) and heard[-1] == (21, 21)
    assert not is_running(done[0][1])


def test_an_error_in_its_own_work_stops_the_other_process(two_cores, tmp_path):
    with pytest.raises(OptionError):
        parallel.run_all(refuse_or_wait, [(tmp_path, False)] * 9, 1, lambda: refuse_or_wait(tmp_path, True))
    assert [path.name for path in tmp_path.iterdir() if is_running(int(path.name))] == [str(os.getpid())]


@pytest.mark.parametrize("cores", [1, 2])
def test_jobs_beside_other_work_are_done_here_if_no_other_process_can(monkeypatch, cores):
    monkeypatch.setattr(parallel, "_cores", lambda: cores)
    here = os.getpid()
    assert parallel.run_all(die_in_a_child, [(here,)] * 9, 1, lambda: time.sleep(1)) == [here] * 9


@pytest.mark.slow
def test_a_whole_job_in_several_processes_gives_the_files_of_one(samples, tmp_path, monkeypatch):
    monkeypatch.setattr("brbdetail.designer.building.families._FAMILIES_A_PROCESS", 1)
    for cores in (1, 3):
        monkeypatch.setattr(parallel, "_cores", lambda cores=cores: cores)
        brbdetail.design(samples / "building.ifc", tmp_path / str(cores))
    one, several = (
        {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
        for folder in (tmp_path / "1", tmp_path / "3")
    )
    assert len(one) > 100 and one.keys() == several.keys()
    assert {path.name for path in one if one[path] != several[path]} <= {"schedule.xlsx"}  # its time stamp
