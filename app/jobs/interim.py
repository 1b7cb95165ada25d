"""Lets a job send a first result ahead, if the real one turns out to take long."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context

from ...engine.model import progress, reporting_to

_LONG = 0.25  # seconds

send_result: ContextVar[Callable[[object], None]] = ContextVar("send_result")


@contextmanager
def meanwhile(stand_in: Callable[[], object]) -> Iterator[None]:
    outside, due = copy_context(), [time.monotonic() + _LONG]

    def listener(stage: str, fraction: float | None) -> None:
        outside.run(progress, stage, fraction)
        if due and time.monotonic() > due[0] and (send := send_result.get(None)):
            due.clear()
            send(outside.run(stand_in))

    with reporting_to(listener):
        yield
