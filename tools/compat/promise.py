"""What a release promises, and whether another version keeps it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple


class Promise(NamedTuple):
    """`subject` is or has `fact`, for a user who meets `demands`."""

    subject: str
    fact: str
    demands: frozenset[str] = frozenset()
    """Such as bounds, or a trait's required items. A later version may ask less, never more."""

    @classmethod
    def parse(cls, line: str) -> Promise:
        subject, fact, *demands = line.split("\t")
        return cls(subject, fact, frozenset(demands))

    def line(self) -> str:
        return "\t".join([self.subject, self.fact, *sorted(self.demands)])


def broken(released: Iterable[Promise], current: Iterable[Promise]) -> Iterator[str]:
    """A message for each released promise that no current one keeps."""
    offers: dict[str, dict[str, list[frozenset[str]]]] = defaultdict(lambda: defaultdict(list))
    for offer in current:
        offers[offer.subject][offer.fact].append(offer.demands)
    for subject, fact, demands in released:
        facts = offers.get(subject, {})
        if fact in facts:
            more = min((asked - demands for asked in facts[fact]), key=len)
            if more:
                yield f"{subject}: `{fact}` now also demands {', '.join(sorted(more))}"
        elif not facts:
            yield f"{subject} is gone"
        else:
            alike = [other for other in sorted(facts) if other[:2] == fact[:2]]
            now = f", now `{alike[0]}`" if len(alike) == 1 else ""
            yield f"{subject}: no longer `{fact}`{now}"
