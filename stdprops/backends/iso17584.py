"""The equations of ISO 17584:2005."""

from stdprops.backends.helmholtz.backend import HelmholtzBackend
from stdprops.backends.supplemented import SupplementedBackend
from stdprops.fluids.catalogue import Catalogue, iso17584_catalogue


class Iso17584Backend(HelmholtzBackend):
    def __init__(self, catalogue: Catalogue | None = None) -> None:
        super().__init__(
            "ISO17584", "The equations of ISO 17584:2005", catalogue or iso17584_catalogue()
        )
        self.unprefixed = SupplementedBackend(self)
