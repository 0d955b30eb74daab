"""Polars and NumPy let go of the interpreter while they work, so threads put the other cores to use."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")
THREADS = min(os.cpu_count() or 1, 4)
_NAME = "vigente-batch"


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One for each process, since threads do not survive a fork."""
    return ThreadPoolExecutor(THREADS, _NAME)


def side_by_side(work: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """In order, and never more than a few items ahead."""
    if threading.current_thread().name.startswith(_NAME):
        # One of the threads must not wait for the others, which may be waiting too.
        yield from map(work, items)
        return
    pending: deque[Future[R]] = deque()
    for item in items:
        pending.append(_pool(os.getpid()).submit(work, item))
        if len(pending) > 2 * THREADS:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
