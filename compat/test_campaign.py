"""A small part of the round-trip campaign, and proof that it sees each kind of fault."""

from dataclasses import replace

import numpy as np
import pytest

from compat.campaign import __main__ as command
from compat.campaign.trips import FAULTS, run_fluid
from stdprops.backends.protocol import Status
from stdprops.keys import PHASES
from stdprops.plugins import get_backend


class Spoilt:
    """Our backend, with `spoil` applied to its answers to one input pair."""

    def __init__(self, pair, spoil):
        self.pair, self.spoil = pair, spoil

    def evaluate(self, request):
        answer = get_backend("ISO17584").evaluate(request)
        if {key[0] for key in request.inputs} == set(self.pair):
            self.spoil(answer, request)
        return answer


def refuse(answer, request):
    answer.status.fill(Status.NOT_CONVERGED)


def warm(answer, request):
    answer.values["T"][:] *= 1 + 2e-6


def compress(answer, request):
    answer.values["Dmolar"][:] *= 1 + 2e-4


def call_liquid(answer, request):
    answer.values["Phase"].fill(PHASES.index("liquid"))


def ignore_the_choice(answer, request):
    default = get_backend("ISO17584").evaluate(replace(request, root=None))
    for key, values in answer.values.items():
        np.copyto(values, default.values[key])


@pytest.mark.parametrize("fluid", command.FLUIDS)
def test_every_state_comes_back(fluid):
    tally = run_fluid(get_backend("ISO17584"), fluid, count=40, seed=1)
    assert tally.faults == []
    assert tally.counts["trips"] > 3500


@pytest.mark.parametrize(
    ("pair", "spoil", "kind"),
    [
        ("PH", refuse, "refused"),
        ("PH", warm, "wrong value"),
        ("HS", compress, "wrong value"),
        ("PS", call_liquid, "wrong phase"),
        ("TH", ignore_the_choice, "refused"),
    ],
)
def test_each_kind_of_fault_is_counted_apart(pair, spoil, kind):
    counts = run_fluid(Spoilt(pair, spoil), "R32", count=8, seed=1).counts
    assert [fault for fault in FAULTS if counts[fault]] == [kind]


def test_a_fault_sets_the_exit_status_and_is_shown(monkeypatch, capsys):
    arguments = ["--fluid", "R32", "--states", "8", "--sample", "20", "--seed", "1"]
    assert command.main(arguments) == 0
    monkeypatch.setattr(command, "get_backend", lambda name: Spoilt("PH", refuse))
    assert command.main(arguments) == 1
    assert "NOT_CONVERGED" in capsys.readouterr().out
