"""The backend of users' own fluid, blend and pair files."""

import os
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path

from stdprops.backends.helmholtz.backend import CACHED_MODELS, HelmholtzBackend
from stdprops.backends.helmholtz.model import Model
from stdprops.errors import InputError, StateError
from stdprops.fluids.definition import BinaryPair, Definition
from stdprops.fluids.library import Library, gost_library, iso17584_library, read_files

FOLDERS_VARIABLE = "STDPROPS_FLUIDS"

Files = dict[str, Definition]
"""Definitions by the path of their file. Never changed in place."""


def _with_built_in(files: Files) -> Library:
    built_in = {**iso17584_library().files, **gost_library().files}
    return Library(files={**{f"stdprops's own {p}": d for p, d in built_in.items()}, **files})


class UserBackend(HelmholtzBackend):
    """Callers hold the registry's lock while they change the files."""

    def __init__(self) -> None:
        super().__init__("USER", "Fluid files of users and plug-ins", Library())
        self.unprefixed = self
        self._files: Files | None = None
        self._built_in = Library()

    def files(self) -> Files:
        if self._files is None:
            folders = [f for f in os.environ.get(FOLDERS_VARIABLE, "").split(os.pathsep) if f]
            try:
                self.adopt(read_files(folders))
            except InputError as error:
                raise InputError(f"{FOLDERS_VARIABLE}: {error}") from None
        return self._files or {}

    def adopt(self, files: Files, traced: Iterable[str] = ()) -> None:
        """Make these the only files, if they agree and the `traced` have saturation lines."""
        library = _with_built_in(files) if files else Library()
        library.check()
        for path in traced:
            if not isinstance(definition := files[path], BinaryPair):
                try:
                    Model(library.fluid(definition.name))
                except (StateError, ArithmeticError) as error:
                    raise InputError(f"{path}: coefficients or range.T_min_K: {error}") from None
        self._built_in = _with_built_in({}) if files else Library()
        self.library = library
        self.model = lru_cache(maxsize=CACHED_MODELS)(self._build)
        self._files = files

    def load(self, paths: Iterable[Path | str], trace: bool) -> Files:
        """Add files and folders. A file that is read again replaces its earlier self."""
        new = read_files(paths)
        if new:
            self.adopt({**self.files(), **new}, new if trace else ())
        return new

    def fluids(self) -> Sequence[str]:
        return [d.name for d in self.files().values() if not isinstance(d, BinaryPair)]

    def resolve(self, fluid: str) -> str | None:
        if not self.files() or self._built_in.resolve(fluid):
            return None
        return self.library.resolve(fluid)
