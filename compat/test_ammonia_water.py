"""Ammonia with water against teqp's own model of it, and its round trips."""

import numpy as np
import pytest
import teqp

from compat.campaign.mixtures import Tally, run_mixture
from stdprops import state


def test_single_phases_and_equilibria_match_teqp():
    model, random = teqp.AmmoniaWaterTillnerRoth(), np.random.default_rng(4)
    T, x, Q = random.uniform((270, 0.02, 0.0), (400, 0.98, 1.0), (60, 3)).T
    mixture = {"Ammonia": x, "Water": 1 - x}
    wet, dense = state(mixture, T=T, Q=Q), state(mixture, T=T, P=3e7)
    for i in range(len(T)):
        z = np.array([x[i], 1 - x[i]])
        expected = [
            model.get_Ar00(T[i], dense.Dmolar[i], z),
            1 + model.get_Ar01(T[i], dense.Dmolar[i], z),
        ]
        assert [dense.alphar[i], dense.Z[i]] == pytest.approx(expected, abs=1e-7)
        phases = (
            side.Dmolar[i] * np.array([each[i] for each in side.mole_fractions.values()])
            for side in (wet.liquid, wet.vapour)
        )
        RT = model.get_R(z) * T[i]
        liquid, vapour = (
            np.log(c) + model.build_Psir_gradient_autodiff(T[i], c) / RT for c in phases
        )
        np.testing.assert_allclose(liquid, vapour, atol=1e-7, rtol=0)


@pytest.mark.parametrize("x", [0.03, 0.3, 0.6, 0.9, 0.998])
def test_the_campaign_finds_nothing_wrong(x):
    run_mixture(f"Ammonia[{x}]&Water[{1 - x:.3g}]", 8, 2, 17584, tally := Tally())
    assert tally.wrong == [] and tally.counts["round trips"] > 300
    # A cold state may lie where its liquid, which is richer in water, has frozen.
    assert not tally.refused and set(tally.unmade) <= {"COMPONENT_FREEZES"}
