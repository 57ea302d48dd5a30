"""The registry of backends, and the hook through which every backend enters it."""

import os
import re
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import entry_points
from pathlib import Path
from typing import TYPE_CHECKING, cast

import pluggy

from stdprops.backends import builtin
from stdprops.backends.protocol import Backend, Component, EnvelopeInputs, Evaluation, Request
from stdprops.errors import InputError, PluginWarning, unknown_name

if TYPE_CHECKING:
    from stdprops.backends.user import UserBackend

__all__ = [
    "Backend",
    "Component",
    "EnvelopeInputs",
    "Evaluation",
    "Request",
    "backends",
    "find_backend",
    "get_backend",
    "hookimpl",
    "register",
    "unregister",
]

_PROJECT = "stdprops"
_ALIASES = {"incompressiblebackend": "incomp", "heos": "coolprop"}
_MEMBERS = tuple(member for member in vars(Backend) if not member.startswith("_"))
_VALID_NAME = re.compile(r"[^\s:]+")

hookspec = pluggy.HookspecMarker(_PROJECT)
hookimpl = pluggy.HookimplMarker(_PROJECT)


class Hooks:
    """What a plug-in may implement."""

    @hookspec
    def stdprops_backends(self) -> Iterable[Backend]:
        """The plug-in's backends. Called once, when the plug-in is registered."""
        return ()

    @hookspec
    def stdprops_fluid_files(self) -> Iterable[Path | str]:
        """The plug-in's fluid, blend and pair files, or folders of them. Called once."""
        return ()


def _key(name: str) -> str:
    lowered = name.lower()
    return _ALIASES.get(lowered, lowered)


class _Registry:
    """Plug-ins and their backends, loaded on first use."""

    def __init__(self) -> None:
        # Re-entrant, since a plug-in may look up another backend while it loads.
        self.lock = threading.RLock()
        self.callbacks: list[Callable[[], object]] = []
        self._manager = pluggy.PluginManager(_PROJECT)
        self._manager.add_hookspecs(Hooks)
        # Replaced, never changed in place, so that readers need no lock.
        self._backends: dict[str, Backend] = {}
        self._owners: dict[str, object] = {}
        # By id. Unlike pluggy's list, this keeps the plug-ins that it rejected.
        self._plugins: dict[int, object] = {}
        self._files: dict[int, set[str]] = {}
        self._problems: list[str] = []
        self._loading = False
        self._loaded = False

    def table(self) -> dict[str, Backend]:
        if not self._loaded:
            with self._editing():
                self._load()
        return self._backends

    def register(self, plugin: object) -> None:
        with self._editing():
            self._load()
            self._add(plugin, getattr(plugin, "__name__", type(plugin).__name__))
            self._notify()

    def unregister(self, plugin: object) -> None:
        with self._editing():
            self._load()
            if id(plugin) not in self._plugins:
                raise InputError(f"the plug-in {plugin!r} is not registered")
            if paths := self._files.get(id(plugin)):
                # Refused while another file builds on one of these.
                user = user_backend()
                user.adopt({path: d for path, d in user.files().items() if path not in paths})
                del self._files[id(plugin)]
            del self._plugins[id(plugin)]
            if self._manager.is_registered(plugin):
                self._manager.unregister(plugin)
            self._backends = {
                key: backend
                for key, backend in self._backends.items()
                if self._owners[key] is not plugin
            }
            self._owners = {key: self._owners[key] for key in self._backends}
            self._notify()

    @contextmanager
    def _editing(self) -> Iterator[None]:
        """Hold the lock, and warn only afterwards: a filter may turn a warning into an error."""
        with self.lock:
            yield
            if self._loading:
                return
            problems, self._problems = self._problems, []
        for problem in problems:
            warnings.warn(problem, PluginWarning, stacklevel=5)

    def _notify(self) -> None:
        for callback in self.callbacks:
            callback()

    def _load(self) -> None:
        if self._loaded or self._loading:
            return
        self._loading = True
        try:
            self._add(builtin, builtin.__name__)
            for entry in sorted(entry_points(group=_PROJECT), key=lambda entry: entry.name):
                label = f"{entry.name} ({entry.value})"
                with self._isolating(label):
                    self._add(entry.load(), label)
            self._loaded = True
        finally:
            self._loading = False

    @contextmanager
    def _isolating(self, label: str) -> Iterator[None]:
        try:
            yield
        except (Exception, SystemExit) as error:
            self._problems.append(
                f"the plug-in {label} failed to load: {type(error).__name__}: {error}"
            )

    def _add(self, plugin: object, label: str) -> None:
        if id(plugin) in self._plugins:
            return
        self._plugins[id(plugin)] = plugin
        with self._isolating(label):
            self._manager.register(plugin, name=f"{label} at {id(plugin):#x}")
            # Each is called alone, because pluggy's own call stops at the first that raises.
            own_hooks = {
                name: hook.function
                for name in ("stdprops_fluid_files", "stdprops_backends")
                for hook in getattr(self._manager.hook, name).get_hookimpls()
                if hook.plugin is plugin
            }
            if not own_hooks:
                raise InputError(
                    "it has no stdprops_backends function marked with @hookimpl, "
                    "and no stdprops_fluid_files"
                )
            for name, function in own_hooks.items():
                offered = function()
                if isinstance(offered, str) or not isinstance(offered, Iterable):
                    raise InputError(f"{name} must return a list, not {offered!r}")
                if name == "stdprops_fluid_files":
                    self._files[id(plugin)] = set(user_backend().load(offered, trace=False))
                    continue
                for backend in offered:
                    with self._isolating(label):
                        self._admit(backend, plugin)

    def _admit(self, backend: Backend, plugin: object) -> None:
        if isinstance(backend, type):
            raise InputError(f"{backend.__name__} is a class, where an instance is needed")
        # The class is asked first, so that a costly property such as `version` does not run.
        missing = [m for m in _MEMBERS if not (hasattr(type(backend), m) or hasattr(backend, m))]
        if missing:
            raise InputError(f"{backend!r} is no backend, as it lacks {', '.join(missing)}")
        name = backend.name
        if not isinstance(name, str) or not _VALID_NAME.fullmatch(name):
            raise InputError(f"a backend's name is text without spaces or colons, not {name!r}")
        if _key(name) in self._backends:
            raise InputError(f"the backend name {name!r} is taken")
        self._owners[_key(name)] = plugin
        self._backends = {**self._backends, _key(name): backend}


_registry = _Registry()

if hasattr(os, "register_at_fork"):
    # A child must inherit neither a held lock nor a half-loaded registry.
    os.register_at_fork(
        before=lambda: _registry.lock.acquire(),
        after_in_parent=lambda: _registry.lock.release(),
        after_in_child=lambda: setattr(_registry, "lock", threading.RLock()),
    )


def backends() -> Sequence[Backend]:
    """Every backend: the built-in ones, then those of plug-ins as they were registered."""
    return tuple(_registry.table().values())


def find_backend(name: str) -> Backend | None:
    """The backend of this name, in any letter case, or None."""
    return _registry.table().get(_key(name))


def get_backend(name: str) -> Backend:
    """The backend of this name, in any letter case. The error suggests the nearest name."""
    backend = find_backend(name)
    if backend is None:
        raise unknown_name("backend", name, [*(known.name for known in backends()), "HEOS"])
    return backend


def register(plugin: object) -> None:
    """Add a module or object that implements the hooks. A fault in it is a `PluginWarning`."""
    _registry.register(plugin)


def unregister(plugin: object) -> None:
    """Remove a plug-in and its backends."""
    _registry.unregister(plugin)


def user_backend() -> "UserBackend":
    return cast("UserBackend", get_backend("USER"))


@contextmanager
def changing() -> Iterator[None]:
    """Let one thread at a time change what a fluid string means, and clear the caches after."""
    with _registry.lock:
        yield
        _registry._notify()


@contextmanager
def changing_files() -> Iterator["UserBackend"]:
    """Let one thread at a time change the users' files, and clear the caches afterwards."""
    backend = user_backend()
    with changing():
        yield backend


def on_change(callback: Callable[[], object]) -> None:
    """Call `callback` after each `register` and `unregister`, so that caches can be cleared."""
    _registry.callbacks.append(callback)
