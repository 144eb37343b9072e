"""The GIL, Ctrl-C and two precisions at once."""

import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import halpern

PAYOFF = np.random.default_rng(0).uniform(-1, 1, (8, 8))


@pytest.fixture
def ctrl_c():
    """Sends it from a Python thread, which can run only if the work has released the GIL."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.7, signal.raise_signal, [signal.SIGINT])
    timer.start()
    yield
    timer.cancel()
    timer.join()
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("options", [{}, {"precision": 128}, {"replicas": 4, "threads": 2}])
def test_ctrl_c_ends_a_solve_and_keeps_the_iterate(ctrl_c, options):
    with pytest.raises(KeyboardInterrupt) as caught:
        halpern.solve(PAYOFF, method="storm", steps=1e15, **options)
    result = caught.value.result
    assert result.status == "interrupted" and result.steps > 0
    again = halpern.solve(PAYOFF, method="storm", steps=result.steps, precision=options.get("precision"))
    assert result.x.tolist() == again.x.tolist()


@pytest.mark.parametrize(
    "endless",
    [
        lambda: halpern.compare(PAYOFF, steps=1e15, threads=2),
        lambda: halpern.compare(PAYOFF, steps=1e15, threads=1),
        lambda: halpern.learn(PAYOFF, steps=1e15),
        lambda: halpern.certify(problems=1e6, steps=1e7),
        lambda: halpern.certify(PAYOFF, steps=1e7),
        lambda: halpern.solve(halpern.Problem(lambda z: z - 1, L=1, size=1), method="anchored", steps=1e15),
    ],
)
def test_ctrl_c_ends_other_work(ctrl_c, endless):
    with pytest.raises(KeyboardInterrupt):
        endless()
    assert halpern.solve(PAYOFF).status == "converged"


def test_a_signal_handler_that_does_not_raise_lets_the_run_go_on():
    heard = []
    previous = signal.signal(signal.SIGALRM, lambda *_: heard.append(time.monotonic()))
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        assert halpern.solve(PAYOFF, method="storm", time_limit=0.5).status == "time-limit"
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert len(heard) == 1


def test_threads_at_different_precisions_do_not_disturb_each_other():
    own = halpern.Problem(lambda z: z / 3 - 1, L=1, size=1)

    def run(precision):
        game = halpern.solve(PAYOFF, method="storm", steps=20000, precision=precision)
        return game.x.tolist(), halpern.solve(own, method="anchored", steps=1000, precision=precision).z.tolist()

    precisions = [64, 400, None, 200] * 2
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(run, precisions))
    assert together == [run(precision) for precision in precisions[:4]] * 2
    assert len(str(together[0][1][0])) < 30 < 100 < len(str(together[1][1][0]))
