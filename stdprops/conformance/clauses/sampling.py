"""Asking a backend that cannot be trusted for values, and recording why any are missing."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain

import numpy as np

from stdprops.backends.protocol import Backend, Evaluation, FloatArray, Request, Status
from stdprops.conformance.clauses.judging import Answers
from stdprops.conformance.equations import spellings
from stdprops.conformance.reference import extent
from stdprops.conformance.series import Indices, Mask, Outcome, States
from stdprops.errors import UnsupportedError
from stdprops.subjects.calls import NoValue, Reply, Why
from stdprops.subjects.program import Program, Question, values_of

# Asking for a cause may cost a solve, so only the first few refusals of a request get their own.
_EXPLAINED = 20
_DECLINED = NoValue(Why.REFUSED, "the program declined this state")
_OUTCOMES = {
    Why.NOT_OFFERED: Outcome.UNSUPPORTED,
    Why.REFUSED: Outcome.REFUSED,
    Why.NOT_ASKED: Outcome.REFUSED,
    Why.FAULT: Outcome.FAILED,
    Why.BREAKDOWN: Outcome.FAILED,
}


def sample(
    backend: Backend,
    fluid: str,
    states: States,
    outputs: Iterable[str],
    only: Mapping[str, Mask] | None = None,
) -> dict[str, Answers]:
    """Each output at each state, but P only at saturation or a given density, and T only at P, Q.

    `only` narrows an output to some of the states.
    A `ValueError` is a refusal; any other exception is a failure.
    """
    answers = {output: Answers.absent(len(states)) for output in outputs}
    questions: list[tuple[Question, Indices]] = []
    for at, inputs in states.groups():
        for output in answers:
            wanted = only[output][at] if only and output in only else np.ones(len(at), np.bool_)
            if output not in inputs and wanted.any():
                chosen = {key: row[wanted] for key, row in inputs.items()}
                questions.append((Question(output, chosen), at[wanted]))
    if isinstance(backend, Program):
        asked = _replies(backend, fluid, [question for question, _ in questions])
        for (question, at), replies in zip(questions, asked, strict=True):
            _record(replies, answers[question.output], at)
    else:
        for question, at in questions:
            _ask(backend, fluid, *question, answers[question.output], at)
    return answers


def _replies(program: Program, fluid: str, questions: list[Question]) -> list[list[Reply]]:
    """All in one go, since a program may take long to start."""
    attempts = []
    for name in list(dict.fromkeys(spellings(fluid)))[:2]:
        attempts.append(replies := program.ask(name, questions, extent(fluid).molar_mass))
        if not all(isinstance(r, NoValue) and r.why == Why.NOT_OFFERED for r in chain(*replies)):
            return replies
    return attempts[0]


def _record(replies: list[Reply], answers: Answers, at: Indices) -> None:
    answers.values[at] = values_of(replies)
    answers.outcome[at] = Outcome.PASSED.code
    places: dict[NoValue, list[int]] = defaultdict(list)
    for index, reply in zip(at.tolist(), replies, strict=True):
        if isinstance(reply, NoValue):
            is_one_of_many = len(places) > _EXPLAINED and reply.why == Why.REFUSED
            places[_DECLINED if is_one_of_many else reply].append(index)
    for (why, reason), indices in places.items():
        answers.mark(indices, _OUTCOMES[why], reason)


def _ask(
    backend: Backend,
    fluid: str,
    output: str,
    inputs: Mapping[str, FloatArray],
    answers: Answers,
    at: Indices,
) -> None:
    try:
        own_name = next(filter(None, map(backend.resolve, spellings(fluid))), None)
        if own_name is None:
            raise UnsupportedError(f"{backend.name} has no {fluid}")
        # Copies, so that a backend which converts units in place spoils nothing.
        request = Request(own_name, (output,), {key: row.copy() for key, row in inputs.items()})
        evaluation = backend.evaluate(request)
    except UnsupportedError as error:
        answers.mark(at, Outcome.UNSUPPORTED, str(error))
    except Exception as error:
        if len(at) == 1:
            outcome = Outcome.REFUSED if isinstance(error, ValueError) else Outcome.FAILED
            answers.mark(at, outcome, f"{type(error).__name__}: {error}")
            return
        # One bad state must not hide the others.
        for index in range(len(at)):
            state = {key: row[index : index + 1] for key, row in inputs.items()}
            _ask(backend, fluid, output, state, answers, at[index : index + 1])
    else:
        try:
            _unpack(evaluation, output, answers, at)
        except Exception as error:
            answers.mark(at, Outcome.FAILED, f"malformed answer: {type(error).__name__}: {error}")


def _unpack(evaluation: Evaluation, output: str, answers: Answers, at: Indices) -> None:
    size = len(at)
    values = np.asarray(evaluation.values[output]).astype(np.float64, casting="same_kind")
    statuses = np.zeros(size) if evaluation.status is None else np.asarray(evaluation.status)
    if values.shape != (size,) or statuses.shape != (size,):
        raise ValueError(f"{size} states need {size} values and statuses")
    refused = statuses > Status.EXTRAPOLATED
    has_value = ~refused & np.isfinite(values)
    answers.values[at[has_value]] = values[has_value]
    answers.outcome[at[has_value]] = Outcome.PASSED.code
    for index in np.flatnonzero(~refused & ~has_value):
        answers.mark(at[index], Outcome.FAILED, f"the value is {values[index]}")
    if refused.any():
        answers.mark(at[refused], Outcome.REFUSED, "the backend declined this state")
    if explain := evaluation.explain:
        for index in np.flatnonzero(refused)[:_EXPLAINED]:
            answers.mark(at[index], Outcome.REFUSED, str(explain(int(index), output)))
