"""A set of definitions, and the fluids that names and mixture strings make of them."""

import os
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import combinations, islice
from pathlib import Path

from stdprops._support.caching import cached_property
from stdprops._support.datafiles import DATA
from stdprops.engine.layout import MAX_COMPONENTS
from stdprops.errors import InputError, UnknownNameError
from stdprops.fluids.composition import component_names, mixture_name, mole_fractions, parse_recipe
from stdprops.fluids.definition import BinaryPair, Blend, Definition, Fluid, PureFluid
from stdprops.fluids.names import spelling, unknown_fluid
from stdprops.fluids.reader import read_definition
from stdprops.fluids.system import System

# A trace this small changes no digit of any property.
NEGLIGIBLE_FRACTION = 1e-17
MAX_FILES = 1000


class _NamedTwiceError(InputError):
    """Apart from the errors of files, which the same look-up may be the first to read."""


def _files_at(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    # Editors and file managers leave hidden copies behind.
    found = (
        file
        for file in path.rglob("*.[tT][oO][mM][lL]")
        if not any(part.startswith(".") for part in file.relative_to(path).parts)
    )
    files = sorted(islice(found, MAX_FILES + 1))
    if len(files) > MAX_FILES:
        raise InputError(f"{path}: holds more than {MAX_FILES} .toml files")
    return files


def read_files(paths: Iterable[Path | str]) -> dict[str, Definition]:
    """The definitions in some files and below some folders, by path."""
    places = [Path(os.path.expanduser(path)) for path in paths]
    try:
        files = [file for place in places for file in _files_at(place)]
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from None
    definitions = [read_definition(file) for file in files]
    return dict(zip(map(os.path.realpath, files), definitions, strict=True))


class Catalogue:
    """The definition files below some folders, read on first use, and any already read."""

    def __init__(
        self,
        folders: Iterable[Path | str] = (),
        files: Mapping[str, Definition] | None = None,
        fallback: "Catalogue | None" = None,
    ) -> None:
        """Pairs and blends may use the fluids and the pairs of `fallback` too."""
        self._folders, self._given, self._fallback = list(folders), files or {}, fallback
        self._systems = lru_cache(maxsize=256)(self._system)

    @cached_property
    def files(self) -> dict[str, Definition]:
        return {**self._given, **read_files(self._folders)}

    @cached_property
    def _named(self) -> dict[str, PureFluid | Blend]:
        named, owners = {}, dict[str, str]()
        for path, definition in self.files.items():
            if isinstance(definition, BinaryPair):
                continue
            for name in definition.names:
                if (owner := owners.setdefault(spelling(name), path)) != path:
                    field = "name" if name == definition.name else "aliases"
                    raise InputError(f"{path}: {field}: {name!r} is taken by {owner}")
                named[spelling(name)] = definition
        return named

    def _members(self, path: str, names: Sequence[str]) -> list[str]:
        try:
            members = [component.name for component in self._components(names)]
        except UnknownNameError as error:
            raise InputError(f"{path}: components: {error}") from None
        if len(set(members)) != len(members):
            raise InputError(f"{path}: components: one fluid is named twice")
        return members

    @cached_property
    def _pairs(self) -> dict[tuple[str, ...], BinaryPair]:
        """Under both orders of the components, each turned to suit."""
        pairs, owners = dict[tuple[str, ...], BinaryPair](), dict[frozenset[str], str]()
        for path, definition in self.files.items():
            if isinstance(definition, BinaryPair):
                a, b = self._members(path, definition.components)
                if (owner := owners.setdefault(frozenset((a, b)), path)) != path:
                    raise InputError(f"{path}: components: this pair is taken by {owner}")
                pairs[a, b], pairs[b, a] = definition, definition.reversed()
        return pairs

    def published_pair(self, first: PureFluid, second: PureFluid) -> BinaryPair | None:
        """The pair to use where no file joins two fluids."""
        return self._fallback.published_pair(first, second) if self._fallback else None

    def zero_in_mixtures(self, component: PureFluid) -> tuple[float, float]:
        """What a mixture string's default zero adds to the component's molar h and s."""
        return self._fallback.zero_in_mixtures(component) if self._fallback else (0.0, 0.0)

    def name_alone(self, component: PureFluid) -> str:
        """Of the fluid that has the equation of a mixture's component."""
        return component.name

    def check(self) -> None:
        """Refuse a clash of names or pairs, and a blend that lacks a fluid or a pair."""
        _ = self._named, self._pairs
        for path, definition in self.files.items():
            if isinstance(definition, Blend):
                for a, b in combinations(self._members(path, definition.components), 2):
                    if self._systems((a, b)) is None:
                        raise InputError(f"{path}: components: no pair file joins {a} and {b}")

    def definitions(self) -> list[PureFluid | Blend]:
        """Pure fluids, then blends, each in the order of their numbers."""
        unique = {definition.name: definition for definition in self._named.values()}
        return sorted(unique.values(), key=lambda d: (isinstance(d, Blend), len(d.name), d.name))

    def find(self, name: str) -> PureFluid | Blend | None:
        found = self._named.get(spelling(name))
        return self._fallback.find(name) if found is None and self._fallback else found

    def names(self) -> list[str]:
        return [definition.name for definition in self.definitions()]

    def resolve(self, text: str) -> str | None:
        """The canonical name or mixture string, or None if a fluid or a pair is not here."""
        if "&" not in text and "[" not in text:
            definition = self.find(text)
            if isinstance(definition, Blend) and not self._fits(definition.components):
                return None
            return definition.name if definition else None
        if "&" not in text:
            if (definition := self.find(component_names(text)[0])) is None:
                return None
            parse_recipe(text)  # the one fraction must be the whole
            return self.resolve(definition.name)
        try:
            system = self._systems(component_names(text))
        except _NamedTwiceError:
            raise InputError(f"{text!r} names a component twice") from None
        if system is None or not self._fits(system.names):
            return None
        _, fractions, by_mass = parse_recipe(text)
        names: Sequence[str] = system.names
        if by_mass:
            fractions = mole_fractions(fractions, [each.molar_mass for each in system.components])
        if min(fractions) <= NEGLIGIBLE_FRACTION:
            names = [n for n, x in zip(names, fractions, strict=True) if x > NEGLIGIBLE_FRACTION]
            fractions = tuple(x for x in fractions if x > NEGLIGIBLE_FRACTION)
        return names[0] if len(names) == 1 else mixture_name(names, fractions)

    def _fits(self, names: tuple[str, ...]) -> bool:
        """A larger mixture of published pairs is left to CoolProp."""
        system = self._systems(names)
        return system is not None and not (system.is_published and len(names) > MAX_COMPONENTS)

    def fluid(self, name: str) -> Fluid:
        """The fluid of a name that `resolve` gave."""
        definition = None if "[" in name else self.find(name)
        if isinstance(definition, PureFluid):
            return Fluid.of_pure(definition)
        if definition is None:
            recipe = parse_recipe(name)
            return self._mixture(name, recipe.names, recipe.fractions, None)
        masses = [component.molar_mass for component in self._components(definition.components)]
        fractions = mole_fractions(definition.mass_fractions, masses)
        return self._mixture(definition.name, definition.components, fractions, definition)

    def _components(self, names: Sequence[str]) -> tuple[PureFluid, ...]:
        components = []
        for name in names:
            component = self.find(name)
            if not isinstance(component, PureFluid):
                raise unknown_fluid(name, self.names(), "pure fluid")
            components.append(component)
        return tuple(components)

    def _system(self, names: tuple[str, ...]) -> System | None:
        """None if a fluid or a pair is missing."""
        components = tuple(c for c in map(self.find, names) if isinstance(c, PureFluid))
        own_names = tuple(component.name for component in components)
        if len(components) != len(names):
            return None
        if len(set(own_names)) != len(names):
            raise _NamedTwiceError("one fluid is named twice")
        if own_names != names:
            return self._systems(own_names)
        pairs, is_published = {}, False
        for (i, first), (j, second) in combinations(enumerate(components), 2):
            if (pair := self._pairs.get((first.name, second.name))) is None:
                pair, is_published = self.published_pair(first, second), True
            if pair is None:
                return None
            pairs[i, j] = pair
        zeros = tuple(map(self.zero_in_mixtures, components)) if is_published else None
        return System(names, components, pairs, is_published, zeros)

    def _mixture(
        self, name: str, names: tuple[str, ...], fractions: tuple[float, ...], blend: Blend | None
    ) -> Fluid:
        if len(names) > MAX_COMPONENTS:
            raise InputError(f"{name!r} has more than {MAX_COMPONENTS} components")
        if (system := self._systems(names)) is None:
            self._components(names)
            raise InputError(f"a binary pair of {name!r} is missing")
        return system.blend(blend, fractions) if blend else system.mixture(name, fractions)


class _BundledLibrary(Catalogue):
    """A folder of our own, where a name is found without reading every equation."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._paths, self._read = _files_at(folder), cache(read_definition)

    @cached_property
    def files(self) -> dict[str, Definition]:
        return {os.path.realpath(path): self._read(path) for path in self._paths}

    @cached_property
    def _path_by_name(self) -> dict[str, Path]:
        paths: dict[str, Path] = {}
        for path in self._paths:
            head = tomllib.loads(path.read_text("utf-8").partition("\n[")[0])
            if "name" in head:
                paths |= {spelling(name): path for name in (head["name"], *head.get("aliases", ()))}
        return paths

    def find(self, name: str) -> PureFluid | Blend | None:
        path = self._path_by_name.get(spelling(name))
        found = self._read(path) if path else None
        return None if isinstance(found, BinaryPair) else found


@cache
def iso17584_catalogue() -> Catalogue:
    return _BundledLibrary(DATA / "iso17584")


@cache
def gost_catalogue() -> Catalogue:
    return _BundledLibrary(DATA / "gost")


def canonical_name(text: str) -> str | None:
    """The refrigerant number of any spelling of a fluid that the ISO 17584 backend has."""
    definition = iso17584_catalogue().find(text)
    return definition.name if definition else None
