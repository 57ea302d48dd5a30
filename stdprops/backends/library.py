"""The published reference equations of fluids that no standard of ours covers."""

from collections.abc import Sequence

from stdprops.backends.coolprop import with_copy_following
from stdprops.backends.helmholtz.backend import HelmholtzBackend
from stdprops.backends.reference import CONVENTIONS, Anchor, Settings, in_force
from stdprops.backends.supplemented import SupplementedBackend
from stdprops.errors import StdpropsWarning, UnsupportedError
from stdprops.fluids.definition import PureFluid
from stdprops.fluids.mixtures import blend_names
from stdprops.fluids.names import respelt
from stdprops.fluids.published import published_library

_STANDARD_NAMES = {"Ammonia": "R717", "CarbonDioxide": "R744", "R152A": "R152a"} | {
    name: name for name in ("R12", "R22", "R32", "R123", "R125", "R134a", "R143a")
}


class LibraryBackend(SupplementedBackend):
    yields_names = True
    """Any other backend's claim to a name comes first."""

    def __init__(self) -> None:
        description = "Published reference equations, which are no standard"
        super().__init__(HelmholtzBackend("LIBRARY", description, published_library()))
        self.unprefixed = self

    def fluids(self) -> Sequence[str]:
        return [*super().fluids(), *blend_names()]

    def zero_warnings(self, fluid: str) -> list[Warning]:
        """Of a mixture whose default zero is not that of its components' plain names."""
        settings = in_force()
        if "&" not in fluid and not fluid.endswith(".mix"):
            return []
        if not settings.anchors and "Ammonia" not in fluid:
            return []
        model = self.helmholtz_model(fluid)
        names = "&".join(
            each.name
            for each in model.fluid.components
            if self._component_anchor(each, settings, True)
            != self._component_anchor(each, settings, False)
        )
        if not names or settings.anchor(self.name, model.composition):
            return []
        message = (
            f"this mixture has CoolProp's reference state for {names}, which is not that of the "
            "pure fluid here: do not pass enthalpy, entropy or energy between them, unless the "
            "mixture is on COMPONENTS"
        )
        return [StdpropsWarning(message)]

    def with_reference_state(
        self, settings: Settings, fluid: str, anchor: Anchor | None, given: tuple[str | float, ...]
    ) -> Settings:
        settings = super().with_reference_state(settings, fluid, anchor, given)
        # CoolProp's tables and its larger mixtures have this equation too.
        if self.helmholtz_model(fluid).fluid.pure:
            return with_copy_following(settings, fluid, given)
        return settings

    def _component_anchor(
        self, component: PureFluid, settings: Settings, default: bool
    ) -> Anchor | None:
        """On COMPONENTS, a fluid that the standard has too takes the zero of its plain name."""
        if self.catalogue.name_alone(component) != component.name:
            return settings.anchor("ISO17584", (("R717", 1.0),))  # it is the standard's equation
        own = super()._component_anchor(component, settings, default)
        if own or default or not (name := _STANDARD_NAMES.get(component.name)):
            return own
        # Ammonia alone has another default here than in the standard.
        default_anchor = CONVENTIONS["IIR"] if name == "R717" else None
        return settings.anchor("ISO17584", ((name, 1.0),)) or default_anchor

    def refusal_of(self, fluid: str) -> Exception | None:
        cause = published_library().lack(fluid) or published_library().lack(respelt(fluid))
        return UnsupportedError(cause) if cause else None
