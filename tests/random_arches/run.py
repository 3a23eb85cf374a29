"""Run a range of seeds in child processes, so that a crash or a hang is a fault with a seed."""

import multiprocessing
import signal
from collections import deque
from multiprocessing.connection import wait

from .checks import Fault, Tally, Trial

_CHUNK = 2000
_BLOCKED = 3600  # seconds on the clock for one seed; a busy machine must not look like a hang


def check(seed, tally, **samples):
    """Add one seed's outcome to the tally."""
    tally.counts["all", "arches"] += 1
    try:
        Trial(seed, tally, **samples).run()
    except Fault as fault:
        tally.faults[seed] = str(fault)
    except Exception as error:
        tally.faults[seed] = f"{type(error).__name__}: {error}"


def _work(seeds, current, pipe, check, patience, samples):
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tally = Tally()
    for seed in seeds:
        current.value = seed
        # Left unhandled, either signal ends the process, even from inside the core.
        signal.setitimer(signal.ITIMER_PROF, patience)
        signal.alarm(_BLOCKED)
        check(seed, tally, **samples)
    pipe.send(tally)


def run(seeds, jobs, *, patience=60.0, check=check, **samples):
    """Yield a tally for each chunk of the seeds. One seed may use `patience` seconds of CPU."""
    size = max(min(_CHUNK, len(seeds) // (4 * jobs)), 1)
    waiting = deque(seeds[i : i + size] for i in range(0, len(seeds), size))
    context, running = multiprocessing.get_context("fork"), {}
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                chunk, (ours, theirs) = waiting.popleft(), context.Pipe(duplex=False)
                current = context.RawValue("q", chunk[0])
                arguments = chunk, current, theirs, check, patience, samples
                child = context.Process(target=_work, args=arguments)
                child.start()
                theirs.close()
                running[ours] = child, chunk, current
            for pipe in wait(list(running)):
                child, chunk, current = running.pop(pipe)
                try:
                    tally = pipe.recv()
                    child.join()
                except EOFError:
                    child.join()
                    tally, at = _lost(current.value, child.exitcode), chunk.index(current.value)
                    waiting.extendleft(filter(None, (chunk[at + 1 :], chunk[:at])))
                pipe.close()
                yield tally
    finally:
        for pipe, (child, _, _) in running.items():
            child.kill()
            child.join()
            pipe.close()


def _lost(seed, code):
    tally = Tally()
    tally.counts["all", "arches"] = 1
    hung = -code in (signal.SIGPROF, signal.SIGALRM)
    tally.faults[seed] = "hangs" if hung else f"crashes, with exit code {code}"
    return tally
