"""The library of published equations. An index of names spares reading the files not asked for."""

import json
import re
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import Any

from stdprops._support.caching import cached_property
from stdprops._support.datafiles import DATA
from stdprops.engine.layout import MAX_COMPONENTS
from stdprops.engine.prepare.transport_models import Tension, Transport
from stdprops.fluids import ammonia_water, mixtures
from stdprops.fluids.catalogue import Catalogue
from stdprops.fluids.composition import component_names, mixture_name, mole_fractions
from stdprops.fluids.definition import BinaryPair, Blend, Definition, Fluid, PureFluid
from stdprops.fluids.fields import read_fields
from stdprops.fluids.names import respelt, spelling
from stdprops.fluids.reader import FORMAT, read_definition
from stdprops.fluids.system import System
from stdprops.fluids.transport import read_transport

_FOLDER = DATA / "library"
_ISOMER = re.compile(r"(r.+)\([ez]\)")
# These tables end each file, and are much of it. Most programs never need them.
_TRANSPORT = re.compile(r"\n(?=\[(?:viscosity|conductivity|surface_tension)\b)|\Z")


@cache
def _read(path: str) -> PureFluid:
    definition = read_definition(_FOLDER / path, lambda text: _TRANSPORT.split(text, 1)[0])
    assert isinstance(definition, PureFluid)
    return definition


@cache
def _audit() -> dict[str, Any]:
    return dict(json.loads((_FOLDER / "transport_audit.json").read_bytes()))


def _audited(model: Any, finding: dict[str, Any]) -> Any:
    source = f"{model.source}; {finding['words']}"
    if isinstance(model, Tension):
        return model._replace(source=source)
    if "T_K" not in finding:
        return replace(model, source=source)
    return replace(model, source=source, dispute=finding["words"], disputed=tuple(finding["T_K"]))


@cache
def _read_transport(path: str) -> Transport:
    file = read_fields(_FOLDER / path, lambda text: _TRANSPORT.split(text, 1)[1])
    file.version = FORMAT
    found, audit = read_transport(file), _audit().get(path, {})
    return found._replace(**{key: _audited(getattr(found, key), audit[key]) for key in audit})


class PublishedLibrary(Catalogue):
    @cached_property
    def _index(self) -> dict[str, list[str]]:
        """The names in each file, its own first."""
        index: dict[str, list[str]] = json.loads((_FOLDER / "names.json").read_bytes())
        return index

    @cached_property
    def _exact(self) -> dict[str, str]:
        return {name: path for path, names in self._index.items() for name in names}

    @cached_property
    def _spelt(self) -> dict[str, str]:
        paths = {spelling(respelt(name)): path for name, path in self._exact.items()}
        paths |= {spelling(name): path for name, path in self._exact.items()}
        # CoolProp takes R1234ZE, in just that spelling, for the E isomer.
        for isomer in filter(None, map(_ISOMER.fullmatch, list(paths))):
            paths.pop(isomer[1], None)
        return paths

    @cached_property
    def files(self) -> dict[str, Definition]:
        return {path: _read(path) for path in self._index}

    @cached_property
    def _pairs(self) -> dict[tuple[str, ...], BinaryPair]:
        return {}

    def _namesake(self, fluid: PureFluid) -> PureFluid | None:
        """Our file of the substance, of which `fluid` may be a user's or a standard's."""
        found = map(self._pure, (*filter(None, [fluid.cas]), *fluid.names))
        return next(filter(None, found), None)

    def published_pair(self, first: PureFluid, second: PureFluid) -> BinaryPair | None:
        a, b = self._namesake(first), self._namesake(second)
        return mixtures.pair(a, b) if a and b and a is not b else None

    def zero_in_mixtures(self, component: PureFluid) -> tuple[float, float]:
        is_ours = self._pure(component.name) is component
        return mixtures.zero_in_mixtures(component.name) if is_ours else (0.0, 0.0)

    def lack(self, text: str) -> str | None:
        """Why a blend, or a string of our fluids, cannot be given."""
        blend = mixtures.blend(text)
        names = blend.components if blend else component_names(text)
        found = [each for name in names if (each := self._pure(name) or self._pure(respelt(name)))]
        if len(found) < len(names):
            absent = " and ".join(name for name in names if not self._pure(name))
            if blend is None:
                return None
            return f"{blend.name} needs an equation for {absent}, and the library has none"
        if blend and len(names) > MAX_COMPONENTS:
            fractions = mole_fractions(blend.mass_fractions, [each.molar_mass for each in found])
            return (
                f"{blend.name} has {len(names)} components, and the library takes "
                f"{MAX_COMPONENTS}; CoolProp takes it as {mixture_name(names, fractions)!r}"
            )
        if sorted(each.name for each in found) == sorted(ammonia_water.NAMES):
            return None
        missing = ", ".join(
            f"{a.name}/{b.name}"
            for a, b in combinations(found, 2)
            if a is not b and not (mixtures.pair(a, b) or mixtures.is_coolprops(a.name, b.name))
        )
        cause = f"{text!r} needs the binary pair {missing}, which has no published parameters here"
        return f"{cause} and no credible estimate; a pair file can give it" if missing else None

    def names(self) -> list[str]:
        return [names[0] for names in self._index.values()]

    def spellings(self) -> list[str]:
        return list(self._exact)

    def _pure(self, name: str) -> PureFluid | None:
        path = self._exact.get(name) or self._spelt.get(spelling(name))
        return _read(path) if path else None

    def find(self, name: str) -> PureFluid | Blend | None:
        # Air.mix is a mixture of three gases, and not the equation of air.
        is_mixture = name.strip().lower().endswith(".mix")
        return (None if is_mixture else self._pure(name)) or mixtures.blend(name)

    def transport(self, fluid: PureFluid) -> Transport:
        """The models of a fluid that `find` gave, which leaves them out."""
        return _read_transport(self._exact[fluid.name])

    def _system(self, names: tuple[str, ...]) -> System | None:
        if sorted(names) == sorted(ammonia_water.NAMES) and (water := self._pure("Water")):
            return ammonia_water.system(names, water)
        return super()._system(names)

    def resolve(self, text: str) -> str | None:
        if text == ammonia_water.WITHOUT_WATER:
            return text
        name = super().resolve(text)
        has_water = name == "Ammonia" and self._pure("Water") in map(
            self._pure, component_names(text)
        )
        return ammonia_water.WITHOUT_WATER if has_water else name

    def name_alone(self, component: PureFluid) -> str:
        is_standards = component.name == "Ammonia" and component is ammonia_water.ammonia()
        return ammonia_water.WITHOUT_WATER if is_standards else component.name

    def fluid(self, name: str) -> Fluid:
        if name == ammonia_water.WITHOUT_WATER:
            return replace(Fluid.of_pure(ammonia_water.ammonia()), name=name)
        found = super().fluid(name)
        return replace(found, is_library_fluid=True) if found.pure else found


@cache
def published_library() -> PublishedLibrary:
    return PublishedLibrary()
