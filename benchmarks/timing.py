"""Timing that holds up on a busy machine: rivals take turns, and each keeps its best."""

from __future__ import annotations

import time
from collections.abc import Callable


def best_times(*jobs: Callable[[], object], seconds: float = 1.5, least: int = 3) -> list[float]:
    best, rounds = [float("inf")] * len(jobs), 0
    deadline = time.perf_counter() + seconds
    while rounds < least or time.perf_counter() < deadline:
        rounds += 1
        for number, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[number] = min(best[number], time.perf_counter() - start)
    return best


def row(*cells: object) -> None:
    print("| " + " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells) + " |")


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))
