"""Saving and restoring what a test may change in the process: fluid files and reference states."""

from stdprops import plugins, set_reference_state
from stdprops.api.working_fluid import outdate
from stdprops.backends import reference


def loaded_files():
    return dict(plugins.user_backend().files())


def restore_files(files):
    with plugins.changing_files() as backend:
        backend.adopt(dict(files))


def restore_settings(settings):
    for fluid in reference.of_process().coolprop:
        set_reference_state(f"CoolProp::{fluid}", "DEF")
    for fluid, arguments in settings.coolprop.items():
        set_reference_state(f"CoolProp::{fluid}", *arguments)
    reference.change(lambda _: settings)
    outdate()
