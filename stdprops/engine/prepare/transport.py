"""A component's transport models as the record that `engine.transport.slots` describes."""

import struct
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from stdprops._support.arrays import FloatArray
from stdprops.engine.kernels import kernels
from stdprops.engine.layout import LANES, in_fluid
from stdprops.engine.prepare import piecewise
from stdprops.engine.prepare.packing import with_sections
from stdprops.engine.prepare.transport_models import (
    FUNCTIONS,
    VARIABLES,
    CorrespondingStates,
    Property,
    Sum,
    Transport,
)
from stdprops.engine.transport import slots

_LARGEST_WHOLE_POWER = 64
# Of 1 - T/T_c. Near a critical point the true power is 1.26.
_STEEPEST_TENSION = 1.5


def _need_of(register: int) -> int:
    if register > slots.ENTROPY:
        return slots.EVERYTHING
    return slots.ENTROPY_ALONE if register == slots.ENTROPY else slots.NOTHING


class _Term(NamedTuple):
    N: float
    a: int
    b: int = slots.ONE


def _packed_step(function: int, target: int, terms: Sequence[_Term]) -> bytes:
    header = struct.pack("3q", function, target, len(terms))
    # The later register comes last, so that only one product waits for it.
    return header + b"".join(struct.pack("d2q", N, *sorted(factors)) for N, *factors in terms)


class Steps:
    """The sums as steps of the kernel, with each power worked out once."""

    def __init__(self, sums: Sequence[Sum]) -> None:
        self._targets: dict[tuple[int, tuple[_Term, ...]], int] = {}
        self._result, named = slots.ZERO, dict(VARIABLES)
        for each in sums:
            self._result = named[each.name] = self._sum([named[name] for name in each.of], each)
        self.registers = slots.FIRST_FREE + len(self._targets)
        used = (VARIABLES.get(name, 0) for each in sums for name in each.of)
        self.needs = max(map(_need_of, used), default=slots.NOTHING)

    def _step(self, function: int, *terms: _Term) -> int:
        return self._targets.setdefault((function, terms), slots.FIRST_FREE + len(self._targets))

    def _power(self, base: int, exponent: float) -> int:
        if exponent % 1 == 0.5 and abs(exponent) < _LARGEST_WHOLE_POWER / 2:
            return self._power(self._step(slots.ROOT, _Term(1.0, base)), 2 * exponent)
        if exponent != int(exponent) or abs(exponent) > _LARGEST_WHOLE_POWER:
            return self._step(slots.EXP, _Term(exponent, self._step(slots.LOG, _Term(1.0, base))))
        if exponent < 0:
            return self._power(self._step(slots.INVERSE, _Term(1.0, base)), -exponent)
        if exponent == 1:
            return base
        halves = (self._power(base, half) for half in (exponent // 2, exponent - exponent // 2))
        return self._step(slots.SUM, _Term(1.0, *halves))

    def _sum(self, variables: list[int], each: Sum) -> int:
        terms = []
        for N, *powers in each.terms:
            factors = [
                self._power(base, power)
                for base, power in zip(variables, powers, strict=True)
                if power
            ]
            while len(factors) > 2:
                factors[:2] = [self._step(slots.SUM, _Term(1.0, factors[0], factors[1]))]
            terms.append(_Term(N, *(factors or [slots.ONE])))
        return self._step(FUNCTIONS[each.function] if each.function else slots.SUM, *terms)

    def _in_order(self) -> list[tuple[int, tuple[_Term, ...]]]:
        """Steps that do not wait for one another stand together, so that they overlap."""
        depths = dict.fromkeys(range(slots.FIRST_FREE), 0)
        for (_, terms), target in self._targets.items():
            depths[target] = 1 + max(depths[each] for term in terms for each in term[1:])
        return sorted(self._targets, key=lambda step: depths[self._targets[step]])

    def _needed(self, register: int, but: _Term | None = None) -> set[int]:
        """The registers that `register` depends on, other than through the term `but`."""
        needed = {register}
        for (_, terms), target in reversed(self._targets.items()):
            if target in needed:
                needed.update(each for term in terms if term != but for each in term[1:])
        return needed

    def _longest_branch(self) -> tuple[int, int, set[int]]:
        """A switch, the register that it multiplies, and all that are needed only for that one."""
        switches = {target for step, target in self._targets.items() if step[0] == slots.STEP}
        branches = [
            (
                switch,
                end,
                self._needed(end) - self._needed(self._result, term) - self._needed(switch),
            )
            for _, terms in self._targets
            for term in terms
            for switch, end in (term[1:], term[:0:-1])
            if switch in switches
        ]
        return max(branches, key=lambda branch: len(branch[2]), default=(0, 0, set()))

    def _packed_steps(self, targets: set[int]) -> bytes:
        return b"".join(
            _packed_step(function, self._targets[function, terms], terms)
            for function, terms in self._in_order()
            if self._targets[function, terms] in targets
        )

    def packed(self) -> FloatArray:
        assert self.registers <= slots.REGISTERS, "the reader refuses so many terms"
        switch, end, branch = self._longest_branch()
        steps, rest = b"", set(self._targets.values())
        if end in branch:
            before, skipped = (
                (self._needed(end) | self._needed(switch)) - branch,
                self._packed_steps(branch),
            )
            skip = _packed_step(slots.SKIP, end, [_Term(1.0, switch)]) + struct.pack(
                "q", len(skipped) // 8
            )
            steps, rest = self._packed_steps(before) + skip + skipped, rest - before - branch
        steps += self._packed_steps(rest)
        flat = np.frombuffer(struct.pack("2q", 2 + len(steps) // 8, self._result) + steps)
        return np.concatenate([flat, np.zeros(-len(flat) % LANES)])


def _part(model: Property, address_of: Callable[[str], int]) -> FloatArray:
    assert model.scaling is not None
    header, residual = np.zeros(slots.PART_HEADER), model.residual
    dilute, sums = Steps(model.dilute), Steps(())
    header[slots.KIND] = slots.ENTROPY_SCALING
    if isinstance(residual, CorrespondingStates):
        header[slots.KIND], header[slots.REFERENCE] = (
            slots.CORRESPONDING_STATES,
            address_of(residual.reference),
        )
        header[slots.SHAPE : slots.SHAPE + 2] = residual.T_ratio, residual.rho_ratio
        header[slots.PSI : slots.PSI + len(residual.psi)] = residual.psi
    elif residual is not None:
        header[slots.KIND], sums = slots.SUMS, Steps(residual)
    header[slots.DILUTE_NEEDS] = dilute.needs
    header[slots.NEEDS] = max(dilute.needs, slots.ENTROPY_ALONE if residual is None else sums.needs)
    header[[slots.T_LOW, slots.T_HIGH]] = model.dilute_range
    header[slots.DENSE_LIMIT : slots.DENSE_LIMIT + 2] = model.dense_limit
    header[slots.DISPUTED : slots.DISPUTED + 4] = model.disputed
    header[slots.SCALING : slots.SCALING + len(model.scaling)] = model.scaling
    return with_sections(
        header, {slots.DILUTE_STEPS: dilute.packed(), slots.RESIDUAL_STEPS: sums.packed()}
    )


def _tension_tail(terms: FloatArray) -> tuple[float, float]:
    """A sum that turns negative short of the critical point is left where it begins to plunge."""
    depths = np.geomspace(0.3, 1e-6, 400)
    parts = terms[0] * depths[:, None] ** terms[1]
    tension, slope = parts.sum(axis=1), parts @ terms[1]
    if tension[0] <= 0.0 or tension.min() > 0.0:
        return 0.0, 0.0
    last = max(int(np.argmax((slope > _STEEPEST_TENSION * tension) | (tension <= 0.0))) - 1, 0)
    return depths[last], slope[last] / tension[last]


def with_far_stiffness(equation: FloatArray, models: Transport) -> FloatArray:
    """A table spares each conductivity one evaluation of the equation."""
    if not models.enhancement:
        return equation
    at = partial(
        kernels().far_stiffness, equation.ctypes.data, models.enhancement[slots.T_REFERENCE]
    )

    def sample(deltas: FloatArray) -> FloatArray:
        return np.outer(list(map(at, deltas.tolist())), np.ones(LANES))

    breaks = np.linspace(0.0, slots.FAR_TABLE_END, 8)
    pieces = piecewise.fit(sample, breaks, np.full(LANES, np.nan), np.zeros_like)
    return with_sections(equation, {in_fluid.FAR_STIFFNESS: piecewise.as_table(pieces)})


def pack_transport(
    models: Transport, equation: FloatArray, address_of: Callable[[str], int]
) -> FloatArray:
    """`address_of` gives a reference fluid's record. The caller keeps it, and `equation`, alive."""
    assert models.viscosity and models.conductivity and models.surface_tension
    header = np.zeros(slots.RECORD_HEADER)
    header[slots.EQUATION] = equation.ctypes.data
    if models.enhancement:
        header[slots.ENHANCEMENT : slots.ENHANCEMENT + LANES] = models.enhancement
    header[slots.TENSION_T_CRITICAL] = models.surface_tension.T_critical
    terms = np.transpose(models.surface_tension.terms)
    header[slots.TENSION_TAIL : slots.TENSION_TAIL + 2] = _tension_tail(terms)
    header.reshape(-1, LANES)[slots.TENSION_ROWS :, : terms.shape[1]] = terms
    parts = {slots.VISCOSITY: models.viscosity, slots.CONDUCTIVITY: models.conductivity}
    return with_sections(header, {slot: _part(model, address_of) for slot, model in parts.items()})
