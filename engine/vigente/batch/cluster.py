"""Partitions on the workers of a Dask scheduler. The client reads and writes the files; workers need no disk."""

import pickle
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from typing import Any

from vigente.base.extras import require_extra
from vigente.base.problems import refusal
from vigente.base.text import say
from vigente.batch.rows import Job
from vigente.batch.writing import Part, Runner, Task, code_fingerprint, run_task
from vigente.core.checked import RuleTexts
from vigente.core.program import Program
from vigente.loading.cache import checked_rules

CONNECT_SECONDS = 15


@lru_cache(maxsize=2)
def _program(texts: RuleTexts) -> Program:
    program = checked_rules(texts).program
    assert program is not None
    return program


def work(code: str, parcel: bytes) -> Part:
    """Each task carries the texts of the client's rules, so a worker that joins late needs nothing else."""
    if code != code_fingerprint():
        raise refusal("cluster", say("a worker has another version of Vigente than this one"))
    texts, job, task = pickle.loads(parcel)
    return run_task(_program(texts), job, task)


@contextmanager
def cluster(address: str, texts: RuleTexts) -> Iterator[Runner]:
    require_extra("cluster", "distributed")
    from distributed import Client, KilledWorker, wait
    from distributed.comm.core import CommClosedError

    def run(job: Job, tasks: Iterator[Task]) -> Iterator[Part]:
        running: set[Any] = set()
        while True:
            # Enough to keep every thread busy, and no more, since each is held in memory.
            room = sum(client.nthreads().values()) + 2 - len(running)
            for task in islice(tasks, max(room, 0)):
                running.add(client.submit(work, code_fingerprint(), pickle.dumps((texts, job, task)), pure=False))
            if not running:
                return
            done, running = wait(running, return_when="FIRST_COMPLETED")  # type: ignore[no-untyped-call]
            yield from (future.result() for future in done)

    try:
        client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise refusal(
            "cluster", say("no scheduler answers at {address}: {cause}", address=address, cause=error)
        ) from None
    with client, client.as_current(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        try:
            yield run
        except (KilledWorker, CancelledError, CommClosedError, ImportError) as error:
            hint = say("run the same command again: finished partitions are kept")
            raise refusal("cluster", say("the cluster failed: {cause}", cause=error), hint=hint) from None
