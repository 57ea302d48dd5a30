"""The backend of users' own fluid, blend and pair files."""

import os
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path

from stdprops._support.version import __version__
from stdprops.backends.helmholtz.backend import HelmholtzBackend
from stdprops.backends.protocol import Evaluation, Request
from stdprops.backends.supplemented import SupplementedBackend
from stdprops.errors import InputError, StateError
from stdprops.fluids.catalogue import Catalogue, gost_catalogue, iso17584_catalogue, read_files
from stdprops.fluids.definition import BinaryPair, Definition
from stdprops.fluids.published import published_library

FOLDERS_VARIABLE = "STDPROPS_FLUIDS"

Files = dict[str, Definition]
"""Definitions by the path of their file. Never changed in place."""


def _with_built_in(files: Files) -> Catalogue:
    built_in = {**iso17584_catalogue().files, **gost_catalogue().files}
    return Catalogue(
        files={**{f"stdprops's own {p}": d for p, d in built_in.items()}, **files},
        fallback=published_library(),
    )


class _Loaded(HelmholtzBackend):
    """The fluids of one set of files."""

    def __init__(self, files: Files) -> None:
        super().__init__(
            UserBackend.name,
            UserBackend.description,
            _with_built_in(files) if files else Catalogue(),
        )
        self.files = files
        self._own = set(map(id, files.values()))
        pairs = [each for each in files.values() if isinstance(each, BinaryPair)]
        self._own_pairs = {*pairs, *(pair.reversed() for pair in pairs)}
        self.unprefixed = SupplementedBackend(self)

    def definition_files(self) -> tuple[tuple[str, Definition], ...]:
        return tuple(self.files.items())

    def fluids(self) -> Sequence[str]:
        return [d.name for d in self.files.values() if not isinstance(d, BinaryPair)]

    def resolve(self, fluid: str) -> str | None:
        name = self.catalogue.resolve(fluid) if self.files else None
        if name is None:
            return None
        found = self.catalogue.fluid(name)
        used = self.catalogue.find(name), *found.components
        is_own = not self._own.isdisjoint(map(id, used))
        return name if is_own or not self._own_pairs.isdisjoint(found.pairs.values()) else None


@lru_cache(maxsize=8)
def backend_of(files: tuple[tuple[str, Definition], ...]) -> HelmholtzBackend:
    """Outside the registry, so that tasks disturb neither their process nor each other."""
    return _Loaded(dict(files))


class UserBackend:
    """Callers hold the registry's lock while they change the files."""

    name = "USER"
    description = "Fluid files of users and plug-ins"
    version = __version__

    def __init__(self) -> None:
        self._loaded: _Loaded | None = None

    def frozen(self) -> _Loaded:
        if self._loaded is None:
            folders = [f for f in os.environ.get(FOLDERS_VARIABLE, "").split(os.pathsep) if f]
            try:
                return self.adopt(read_files(folders))
            except InputError as error:
                raise InputError(f"{FOLDERS_VARIABLE}: {error}") from None
        return self._loaded

    @property
    def unprefixed(self) -> HelmholtzBackend:
        return self.frozen().unprefixed

    def files(self) -> Files:
        return self.frozen().files

    def adopt(self, files: Files, traced: Iterable[str] = ()) -> _Loaded:
        """Make these the only files, if they agree and the `traced` have saturation lines."""
        loaded = _Loaded(files)
        loaded.catalogue.check()
        for path in traced:
            if not isinstance(definition := files[path], BinaryPair):
                try:
                    loaded.helmholtz_model(definition.name)
                except (StateError, ArithmeticError) as error:
                    raise InputError(f"{path}: coefficients or range.T_min_K: {error}") from None
        self._loaded = loaded
        return loaded

    def load(self, paths: Iterable[Path | str], trace: bool) -> Files:
        """Add files and folders. A file that is read again replaces its earlier self."""
        new = read_files(paths)
        if new:
            self.adopt({**self.files(), **new}, new if trace else ())
        return new

    def fluids(self) -> Sequence[str]:
        return self.frozen().fluids()

    def resolve(self, fluid: str) -> str | None:
        return self.frozen().resolve(fluid)

    def evaluate(self, request: Request) -> Evaluation:
        return self.frozen().evaluate(request)
