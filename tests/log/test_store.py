"""A log grows by whole steps or not at all, wherever Ctrl-C strikes."""

import itertools
import sys
from pathlib import Path

import pytest

import nx_ebsl as ebsl
from nx_ebsl.log._log import state_of

LOG_FOLDER = str(Path(ebsl.__file__).parent / "log")
STEPS = {
    "add": lambda log: log.add("cyd", "dina", 0.5, 0.5, time=3, topic="cars"),
    "extend": lambda log: log.extend(
        [
            {"source": u, "target": "dina", "rating": 4, "time": 3}
            for u in ("cyd", "bo")
        ],
        scale=(1, 5),
    ),
    "outcome": lambda log: log.add("cyd", "dina", time=3, outcome="cat"),
    "stars": lambda log: log.extend(
        [{"source": "cyd", "target": "dina", "rating": 4, "time": 3}],
        scale=(1, 5),
        outcomes=True,
    ),
}


def new_log():
    log = ebsl.EvidenceLog([{"source": "ann", "target": "bo", "rating": -2, "time": 1}])
    log.add("bo", "eve", 1, time=2)
    return log


def contents(log):
    """All that a user can see. What needs no new state is asked first."""
    at_once = len(log), "cyd" in log, "dina" in log, log.notes
    state = state_of(log)
    rows = list(state.edges), state.clock.ticks.tolist(), state.topic_names
    return at_once, state.nodes, state.index, rows, state.origin, str(state.outcomes)


def interrupted(step, log, line_number):
    """Take the step, with Ctrl-C at the nth line. Say whether it got that far."""
    lines = itertools.count()

    def trace(frame, event, argument):
        # The reader changes nothing, but for its list of the log's spellings.
        is_ours = frame.f_code.co_filename.startswith(LOG_FOLDER)
        if not (is_ours or frame.f_code.co_name == "remember"):
            return None
        if event == "line" and next(lines) == line_number:
            raise KeyboardInterrupt
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        step(log)
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(before)
    return False


@pytest.mark.parametrize("name", STEPS)
def test_an_interrupted_step_is_all_or_nothing(name):
    step = STEPS[name]
    whole = new_log()
    nothing = contents(whole)
    step(whole)
    everything = contents(whole)
    assert everything[1] == ["ann", "bo", "eve", "cyd", "dina"]

    outcomes = set()
    for line_number in itertools.count():
        log = new_log()
        if not interrupted(step, log, line_number):
            break
        outcomes.add(len(log))
        assert contents(log) in (nothing, everything)

        # The same again, with a retry before any question has tidied up.
        log = new_log()
        interrupted(step, log, line_number)
        if len(log) == 2:
            step(log)
        assert contents(log) == everything
        with pytest.warns(UserWarning, match="look alike"):
            log.add("ann", "Dina", 1, time=4)
    assert outcomes == {2, len(whole)}


def test_an_interrupted_question_loses_none_of_many_single_rows():
    for line_number in itertools.count(step=7):
        log = ebsl.EvidenceLog()
        for _ in range(101):  # enough to be joined into one chunk
            log.add("ann", "bo", 1)
        if not interrupted(state_of, log, line_number):
            break
        log.add("ann", "bo", 1)
        assert state_of(log).edges.p.sum() == len(log) == 102
    assert line_number > 0


def test_further_rows_must_repeat_the_codes_for_not_rated():
    log = ebsl.EvidenceLog([("ann", "bo", -2), ("ann", "cy", 9)], missing=[9])
    with pytest.warns(UserWarning, match=r"repeat missing=\[9\].*missing=None"):
        log.extend([("bo", "cy", -9)])
    log.extend([("bo", "di", 9), ("bo", "eve", -1)], missing=[9])
    log.extend([("cy", "di", 9), ("cy", "eve", -1)], missing=None)
    assert log.to_pandas().p.tolist() == [0, 0, 0, 9, 0]
