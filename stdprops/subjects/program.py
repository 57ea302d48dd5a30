"""A program that answers calls of ``PropsSI``: which keys it is asked by, and what it offers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from stdprops.backends.protocol import Evaluation, FloatArray, Request
from stdprops.errors import StateError, UnsupportedError
from stdprops.plugins import get_backend
from stdprops.subjects.calls import Call, NoValue, Reply, Why
from stdprops.subjects.identity import Subject

# The spellings that a hand-written program is most likely to know, the likelier first.
_SPELLINGS = {
    "Dmass": ("D", "Dmass"),
    "Umass": ("U", "Umass"),
    "Hmass": ("H", "Hmass"),
    "Smass": ("S", "Smass"),
    "Cvmass": ("O", "Cvmass", "CVMASS"),
    "Cpmass": ("C", "Cpmass", "CPMASS"),
    "speed_of_sound": ("A", "speed_of_sound"),
    "viscosity": ("V", "viscosity"),
    "conductivity": ("L", "conductivity"),
    "surface_tension": ("I", "surface_tension"),
}


# A program that prints nothing until its input ends has the timeout for so many calls.
_BATCH = 10_000


class Question(NamedTuple):
    """One output at some states, in canonical keys."""

    output: str
    inputs: Mapping[str, FloatArray]

    @property
    def keys(self) -> tuple[str, ...]:
        return (self.output, *self.inputs)


class _Wording(NamedTuple):
    """The program's keys for a question's, and the program's value for one unit of each."""

    keys: tuple[str, ...]
    scales: tuple[float, ...]

    def calls(self, fluid: str, question: Question) -> list[Call]:
        output, first_key, second_key = self.keys
        columns = zip(question.inputs.values(), self.scales[1:], strict=True)
        states = zip(*((column * scale).tolist() for column, scale in columns), strict=True)
        return [Call(output, first_key, one, second_key, other, fluid) for one, other in states]

    def converted(self, reply: Reply) -> Reply:
        return reply if isinstance(reply, NoValue) else reply / self.scales[0]


class Program(ABC):
    """A backend for one certification or comparison. It remembers what has been offered."""

    tries_long_keys = True
    can_say_not_offered = False
    """If it cannot, what it refuses at every state counts as not offered."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.name, self.description = subject.name, subject.description
        self.version = subject.version
        self.first_faults: dict[str, str] = {}
        """By fluid, the first call that went wrong, and how."""
        self._offered: dict[tuple[str, ...], _Wording] = {}

    @abstractmethod
    def replies(self, calls: Sequence[Call]) -> list[Reply]:
        """One for each call. The calls are about one fluid."""

    def close(self) -> None:  # noqa: B027
        """End any process that still runs."""

    def fluids(self) -> Sequence[str]:
        return get_backend("ISO17584").fluids()

    def resolve(self, fluid: str) -> str | None:
        return fluid if fluid.isprintable() else None

    def evaluate(self, request: Request) -> Evaluation:
        if not request.inputs:
            raise UnsupportedError(f"{self.name} is asked for no constants")
        questions = [Question(output, request.inputs) for output in request.outputs]
        replies = dict(zip(request.outputs, self.ask(request.fluid, questions), strict=True))

        def explain(index: int, output: str) -> Exception:
            reply = replies[output][index]
            return StateError(reply.reason if isinstance(reply, NoValue) else "there is a value")

        return Evaluation({key: values_of(each) for key, each in replies.items()}, explain=explain)

    def ask(
        self, fluid: str, questions: Sequence[Question], molar_mass: float | None = None
    ) -> list[list[Reply]]:
        """A reply for each state of each question, in one batch if the first keys are known.

        With the `molar_mass`, a question in molar keys is put by mass if it must be.
        """
        wordings = [self._wordings(fluid, question, molar_mass) for question in questions]
        found: dict[int, list[Reply]] = {}
        while tried := {at: one for at, each in enumerate(wordings) if (one := next(each, None))}:
            calls = {at: wording.calls(fluid, questions[at]) for at, wording in tried.items()}
            batch = iter(self._noted([call for each in calls.values() for call in each]))
            for at, wording in tried.items():
                replies = list(map(wording.converted, islice(batch, len(calls[at]))))
                whys = _whys(replies)
                if None in whys:
                    self._offered[fluid, *questions[at].keys] = wording
                if whys & {None, Why.BREAKDOWN, Why.NOT_ASKED}:
                    found[at], wordings[at] = replies, iter(())
                elif at not in found or Why.FAULT in whys - _whys(found[at]):
                    found[at] = replies
        offered = [(fluid, *question.keys) in self._offered for question in questions]
        fails = any(offered[at] and Why.FAULT in _whys(found[at]) for at in found)
        return [
            _only_refused(found[at]) if is_offered else self._never_answered(found[at], fails)
            for at, is_offered in enumerate(offered)
        ]

    def _noted(self, calls: list[Call]) -> list[Reply]:
        replies: list[Reply] = []
        for start in range(0, len(calls), _BATCH):
            replies += self.replies(calls[start : start + _BATCH])
            if _whys(replies[-1:]) == {Why.NOT_ASKED}:
                replies += replies[-1:] * (len(calls) - len(replies))
                break
        for call, reply in zip(calls, replies, strict=True):
            if isinstance(reply, NoValue) and reply.why in (Why.FAULT, Why.BREAKDOWN):
                self.first_faults.setdefault(call.fluid, f"{call}: {reply.reason}")
                break
        return replies

    def _wordings(
        self, fluid: str, question: Question, molar_mass: float | None
    ) -> Iterator[_Wording]:
        if known := self._offered.get((fluid, *question.keys)):
            yield known
            return
        bases = [(question.keys, (1.0, 1.0, 1.0))]
        if molar_mass and any(key.endswith("molar") for key in question.keys):
            by_mass = tuple(key.replace("molar", "mass") for key in question.keys)
            first, second, third = (_per_mole(key, molar_mass) for key in question.keys)
            bases.append((by_mass, (first, second, third)))
        count = None if self.tries_long_keys else 1
        for keys, scales in bases:
            for spelt in product(*(_SPELLINGS.get(key, (key,))[:count] for key in keys)):
                yield _Wording(spelt, scales)

    def _never_answered(self, replies: list[Reply], fails_anyway: bool) -> list[Reply]:
        """Not offered, if that is what the replies amount to.

        A program may set the state before it looks at the key, and so raise at one state for
        every key. That fault is already counted against the outputs that it does offer.
        """
        declining = {Why.NOT_OFFERED}
        if not self.can_say_not_offered and len(replies) > 1:
            declining.add(Why.REFUSED)
        allowed = declining | {Why.FAULT} if fails_anyway else declining
        first = next((r for r in replies if isinstance(r, NoValue) and r.why in declining), None)
        if first and _whys(replies) <= allowed:
            return [NoValue(Why.NOT_OFFERED, first.reason)] * len(replies)
        return replies


def values_of(replies: Sequence[Reply]) -> FloatArray:
    return np.array([math.nan if isinstance(each, NoValue) else each for each in replies])


def _per_mole(key: str, molar_mass: float) -> float:
    """The value by mass of one molar unit."""
    if not key.endswith("molar"):
        return 1.0
    return molar_mass if key == "Dmolar" else 1 / molar_mass


def _whys(replies: Sequence[Reply]) -> set[Why | None]:
    """None stands for a value."""
    return {reply.why if isinstance(reply, NoValue) else None for reply in replies}


def _only_refused(replies: list[Reply]) -> list[Reply]:
    """What was answered once is offered, so to decline it elsewhere is to refuse a state."""
    return [
        NoValue(Why.REFUSED, f"{reply.reason}, though it answers this at other states")
        if isinstance(reply, NoValue) and reply.why == Why.NOT_OFFERED
        else reply
        for reply in replies
    ]
