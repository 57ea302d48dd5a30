"""What a macOS wheel's libraries need, since they cannot be run here: ``python macos.py WHEEL``."""

import struct
import sys
import zipfile

LIBSYSTEM = """
    __bzero __chkstk_darwin __stack_chk_fail __stack_chk_guard bzero ceil dyld_stub_binder exp floor
    log memcpy memmove memset memset_pattern16 pow rint round
"""
MACH_O_64, DYLIB, LC_SYMTAB, UNDEFINED_EXTERNAL = 0xFEEDFACF, 6, 2, 1


def imports(code):
    """By the layout in Apple's <mach-o/loader.h> and <mach-o/nlist.h>."""
    assert struct.unpack_from("<I8xI", code) == (MACH_O_64, DYLIB)
    command = 32
    while (head := struct.unpack_from("<2I", code, command))[0] != LC_SYMTAB:
        command += head[1]
    symbols, count, strings = struct.unpack_from("<3I", code, command + 8)
    for name, kind, *_ in struct.iter_unpack("<IBBHQ", code[symbols : symbols + 16 * count]):
        if kind == UNDEFINED_EXTERNAL:
            yield code[strings + name : code.index(0, strings + name)].decode().removeprefix("_")


if __name__ == "__main__":
    wheel = zipfile.ZipFile(sys.argv[1])
    files = [name for name in wheel.namelist() if "/shipped/" in name]
    found = {name for file in files for name in imports(wheel.read(file))}
    print(*sorted(found))
    assert found >= {"exp", "log", "pow"}
    if unknown := found - set(LIBSYSTEM.split()):
        sys.exit(f"not known to be in macOS: {', '.join(sorted(unknown))}")
