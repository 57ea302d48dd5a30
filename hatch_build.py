"""Put the linked kernels into the wheel. STDPROPS_PLATFORM names another platform to build for."""

import os
import sys

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class KernelsHook(BuildHookInterface):
    def initialize(self, version, build_data):
        sys.path.insert(0, self.root)
        from stdprops.engine.compiler.checkout import built
        from stdprops.engine.compiler.target import PLATFORMS, SUPPORT, library_name, this_platform

        platform = os.environ.get("STDPROPS_PLATFORM") or this_platform()
        parts = [SUPPORT, *(PLATFORMS[platform].levels if platform in PLATFORMS else ())]
        folder = built(platform, parts)
        if version == "editable":
            return  # it opens them where they are
        for name in (library_name(platform, part) for part in parts):
            shipped = f"stdprops/engine/compiler/shipped/{name}"
            build_data["force_include"][str(folder / name)] = shipped
        build_data["tag"] = f"py3-none-{PLATFORMS[platform].wheel_tag}"
        build_data["pure_python"] = False
