"""Load an ELF object file for x86-64, as Linux and Windows get, without LLVM.

Importing llvmlite would take a quarter of a start, and half its memory. The records and relocations
are those of the System V ABI and its AMD64 supplement.
"""

import ctypes
import mmap
import struct
import sys
from collections.abc import Callable

import numpy as np

# 64 bits, little-endian; then relocatable, for AMD64.
_MAGIC, _KIND = b"\x7fELF\x02\x01", b"\x01\x00\x3e\x00"
_SECTION = np.dtype(
    [
        *((field, "<u4") for field in ("name", "type")),
        *((field, "<i8") for field in ("flags", "address", "offset", "size")),
        *((field, "<u4") for field in ("link", "info")),
        *((field, "<i8") for field in ("alignment", "entry_size")),
    ]
)
_SYMBOL = np.dtype(
    [("name", "<u4"), ("info", "<u2"), ("section", "<u2"), ("value", "<i8"), ("size", "<i8")]
)
_RELOCATION = np.dtype([("offset", "<i8"), ("type", "<u4"), ("symbol", "<u4"), ("addend", "<i8")])
_SHT_SYMTAB, _SHT_RELA, _SHT_NOBITS = 2, 4, 8
_SHF_WRITE, _SHF_ALLOC = 1, 2
_R_64, _R_PC32, _R_PLT32, _R_GOTPCRELS = 1, 2, 4, (9, 41, 42)
# Each global symbol gets an entry: `jmp [rip + 2]`, two bytes of padding, and its address.
_JUMP = b"\xff\x25\x02\x00\x00\x00\xcc\xcc"
_ENTRY_SIZE = len(_JUMP) + 8
_MEM_COMMIT_RESERVE, _PAGE_READWRITE, _PAGE_EXECUTE_READ = 0x3000, 0x04, 0x20


def _rounded_up(size: int, unit: int) -> int:
    return size + -size % max(unit, 1)


def _pages(size: int) -> int:
    """The address of zeros that are never freed, as a thread may run the code until the end."""
    if sys.platform == "win32":
        allocate = ctypes.WinDLL("kernel32").VirtualAlloc
        arguments = None, ctypes.c_size_t(size), _MEM_COMMIT_RESERVE, _PAGE_READWRITE
    else:
        allocate, access = ctypes.CDLL(None).mmap, mmap.PROT_READ | mmap.PROT_WRITE
        private = mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS
        arguments = None, ctypes.c_size_t(size), access, private, -1, ctypes.c_long(0)
    allocate.restype = ctypes.c_ssize_t
    if (address := int(allocate(*arguments))) in (0, -1):
        raise MemoryError("there is no memory for the machine code of stdprops")
    return address


def _make_executable(address: int, size: int) -> None:
    """They can no longer be written."""
    pages = ctypes.c_void_p(address), ctypes.c_size_t(size)
    if sys.platform == "win32":
        before = ctypes.byref(ctypes.c_uint32())
        is_done = ctypes.WinDLL("kernel32").VirtualProtect(*pages, _PAGE_EXECUTE_READ, before)
    else:
        is_done = ctypes.CDLL(None).mprotect(*pages, mmap.PROT_READ | mmap.PROT_EXEC) == 0
    if not is_done:
        raise PermissionError("this system does not let stdprops run its machine code")


class _Object:
    def __init__(self, code: bytes) -> None:
        self._code = code
        start, count = struct.unpack_from("<Q12xH", code, 40)
        self.sections = np.frombuffer(code, _SECTION, count, start)
        (table,) = self.sections[self.sections["type"] == _SHT_SYMTAB]
        self.symbols = np.frombuffer(self.contents(table), _SYMBOL)
        names, self.first_global = bytes(self.contents(self.sections[table["link"]])), table["info"]
        self.global_names = [
            names[at : names.index(0, at)].decode()
            for at in self.symbols["name"][self.first_global :].tolist()
        ]
        self.relocations = {
            int(each["info"]): np.frombuffer(self.contents(each), _RELOCATION)
            for each in self.sections[self.sections["type"] == _SHT_RELA]
            if self.sections[each["info"]]["flags"] & _SHF_ALLOC
        }

    def contents(self, section: np.void) -> memoryview:
        size = 0 if section["type"] == _SHT_NOBITS else section["size"]
        return memoryview(self._code)[section["offset"] :][:size]

    def is_understood(self) -> bool:
        """Whether it has only the kinds of symbol and relocation that `load` handles."""
        for each in self.relocations.values():
            kinds, is_global = each["type"], each["symbol"] >= self.first_global
            is_direct = (kinds == _R_64) | (kinds == _R_PC32) | (kinds == _R_PLT32)
            if not (is_direct | (_is_indirect(kinds) & is_global)).all():
                return False
        is_special = self.symbols["section"] >= len(self.sections)
        return not any(is_special[each["symbol"]].any() for each in self.relocations.values())

    def layout(self) -> tuple[dict[int, int], int, int]:
        """Each section's place after the entries, where the writable ones start, and the end."""
        places, ends = {}, [len(self.global_names) * _ENTRY_SIZE]
        for wanted in (_SHF_ALLOC, _SHF_ALLOC | _SHF_WRITE):
            end = ends[-1]
            for index, section in enumerate(self.sections):
                if section["flags"] & (_SHF_ALLOC | _SHF_WRITE) == wanted:
                    places[index] = _rounded_up(end, int(section["alignment"]))
                    end = places[index] + int(section["size"])
            ends.append(_rounded_up(end, mmap.PAGESIZE))
        return places, ends[1], ends[2]


def _is_indirect(kinds: np.ndarray) -> np.ndarray:
    return np.asarray((kinds[:, None] == _R_GOTPCRELS).any(axis=1))


def _store(memory: np.ndarray, places: np.ndarray, values: np.ndarray) -> None:
    size = values.itemsize
    memory[places[:, None] + np.arange(size)] = values.view(np.uint8).reshape(-1, size)


def load(code: bytes, address_of_call: Callable[[str], int]) -> dict[str, int] | None:
    """The addresses of its global symbols and its calls. None if it is a file of another kind."""
    if not (code.startswith(_MAGIC) and code[16:20] == _KIND):
        return None
    file = _Object(code)
    if not file.is_understood():
        return None
    places, writable, size = file.layout()
    start = _pages(size)
    memory = np.frombuffer(memoryview((ctypes.c_uint8 * size).from_address(start)), np.uint8)
    section_addresses = np.zeros(len(file.sections), np.int64)
    for index, place in places.items():
        contents = file.contents(file.sections[index])
        memory[place : place + len(contents)], section_addresses[index] = contents, start + place

    symbols, first = file.symbols, int(file.first_global)
    addresses = section_addresses.take(symbols["section"], mode="clip") + symbols["value"]
    entries = start + _ENTRY_SIZE * (np.arange(len(symbols)) - first)
    found = {}
    for index, name in enumerate(file.global_names, first):
        if symbols[index]["section"]:
            found[name] = int(addresses[index])
        else:
            # A call goes through its entry, as the library may be too far for 32 bits.
            found[name], addresses[index] = address_of_call(name), entries[index]
    table = b"".join(_JUMP + struct.pack("<Q", address) for address in found.values())
    memory[: len(table)] = memoryview(table)

    for index, each in file.relocations.items():
        at, symbol, is_whole = places[index] + each["offset"], each["symbol"], each["type"] == _R_64
        slots = entries[symbol] + len(_JUMP)
        targets = np.where(_is_indirect(each["type"]), slots, addresses[symbol]) + each["addend"]
        _store(memory, at[is_whole], targets[is_whole])
        _store(memory, at[~is_whole], (targets - start - at)[~is_whole].astype("<i4"))
    _make_executable(start, writable)
    return found
