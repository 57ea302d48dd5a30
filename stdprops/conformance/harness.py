"""`certify`: settle what is claimed, run the clause and record the circumstances."""

import platform
from collections.abc import Iterable
from datetime import UTC, datetime

import numpy as np

import stdprops
from stdprops.backends.protocol import Backend
from stdprops.conformance import annex_a1
from stdprops.conformance.printed import STANDARD, checksum, standard_fluids
from stdprops.conformance.results import Certificate, Subject
from stdprops.errors import InputError, UnknownNameError, unknown_name
from stdprops.plugins import get_backend

CLAUSES = (annex_a1.CLAUSE,)


def certify(
    backend: str | Backend = "ISO17584",
    fluids: str | Iterable[str] | None = None,
    clause: str | None = None,
) -> Certificate:
    """Judge a backend by Annex A of ISO 17584:2005.

    `backend` is a registered name or a backend object. `fluids` defaults to all 14 of the
    standard, and `clause` to A.1. A backend that does not conform is a result, not an error.

    >>> certify("CoolProp", ["R134a", "NH3"])
    <Certificate of CoolProp, ISO 17584:2005: R134a conforms, R717 fails>
    """
    if clause is not None and str(clause).strip().upper() not in CLAUSES:
        raise InputError(f"cannot judge by clause {clause!r}; choose {' or '.join(CLAUSES)}")
    names = _claimed_fluids(fluids)
    judged = get_backend(backend) if isinstance(backend, str) else backend
    if isinstance(judged, type) or not isinstance(judged, Backend):
        raise InputError(f"expected a backend or its name, not {backend!r}")
    return Certificate(
        standard=STANDARD,
        subject=Subject(str(judged.name), str(judged.description), str(judged.version)),
        fluids=tuple(annex_a1.judge(judged, name) for name in names),
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        software=(
            ("stdprops", stdprops.__version__),
            ("python", platform.python_version()),
            ("numpy", np.__version__),
        ),
        checksums=tuple((f"{name}.csv", checksum(name)) for name in annex_a1.TABLES_USED),
    )


def _claimed_fluids(fluids: str | Iterable[str] | None) -> tuple[str, ...]:
    if fluids is None:
        return standard_fluids()
    if isinstance(fluids, str) or not isinstance(fluids, Iterable):
        fluids = [fluids]
    names = tuple(dict.fromkeys(_standard_name(text) for text in fluids))
    if not names:
        raise InputError("there are no fluids to certify")
    return names


def _standard_name(text: str) -> str:
    known = standard_fluids()
    if not isinstance(text, str):
        raise InputError(f"a fluid is named by text, not by {text!r}")
    if text in known:
        return text
    from stdprops.fluids.library import canonical_name

    name = canonical_name(text)
    if name is None or name not in known:
        nearest = unknown_name("fluid", text, known)
        raise UnknownNameError(f"{nearest} ({STANDARD} covers {', '.join(known)})")
    return name
