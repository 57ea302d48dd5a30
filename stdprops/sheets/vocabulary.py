"""What the words of one heading say: the quantity, the phase, the fluid and the unit."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from stdprops.quantities import JOULE_THOMSON

FLUID, PHASE, QUALITY, REMARK = LABELS = ("fluid", "phase", "quality", "remark")
LIQUID, VAPOUR = "liquid", "vapour"
# For each change on vaporisation, the property that changes.
CHANGES = {"vfg": "Dmass", "ufg": "Umass", "hfg": "Hmass", "sfg": "Smass"}
VOLUME = "volume"

_WORDS = {
    FLUID: "fluid refrigerant substance",
    PHASE: "phase state region",
    QUALITY: "q x quality qmass qmolar",
    REMARK: "note notes comment comments remark remarks table point no index id ignore",
    "T": "t temp temperature tsat ts \N{GREEK SMALL LETTER THETA}",
    "P": "p pres press pressure psat ps pabs absolutepressure",
    "Dmass": "rho d dens density dmass dmolar \N{GREEK SMALL LETTER RHO} v vol volume",
    "Umass": "u internalenergy intenergy energy umass umolar",
    "Hmass": "h enthalpy hmass hmolar",
    "Smass": "s entropy smass smolar",
    "Cvmass": "cv cvmass cvmolar isochoricheatcapacity heatcv heatcapacitycv",
    "Cpmass": "cp cpmass cpmolar isobaricheatcapacity heatcp heatcapacitycp",
    "speed_of_sound": "w a speedofsound soundspeed soundspd velocityofsound soundvelocity",
    JOULE_THOMSON: "jt mujt \N{GREEK SMALL LETTER MU}jt joulethomson joulethom dtdph dtdphmass",
}
MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_SUFFIXES = {"''": VAPOUR, '"': VAPOUR, "'": LIQUID, "l": LIQUID, "f": LIQUID, "v": VAPOUR}
_SUFFIXES |= {"g": VAPOUR, "liq": LIQUID, "vap": VAPOUR, "fg": "change", "lv": "change"}
SIDE_WORD = re.compile(
    r"\(?(?<![a-z])(?:(liq|liquid|bubble|bub)|vap|vapou?r|gas|dew)"
    r"(?:[ _](?:point|phase))?(?![a-z])\.?\)?",
    re.I,
)
_LATENT_HEAT = re.compile(
    r"(latent )?heat of (vapor|evapor|vapour)\w*\.?|latent heat|^(delta|\u0394)_?h_?(vap|v)\b"
    r"|^r(?=\W+(kj/kg|btu/lbm?)\W*$)",
    re.I,
)
# Beside a heading: 1/vf under a density, a refrigerant's class, and EES's format and second unit.
_ASIDE = re.compile(r"(?i:\b1/v ?[fg]\b)|\((H?C?FC|HFO|HC|[AEF]\d)\)|(?<=[^\s{]) \{[^{}]*\}$")
_RUN_TOGETHER = re.compile(r"^(Temp|Temperature|Pressure|Density|Enthalpy|Entropy)(?=[A-Z])")
# Books print a liquid's volume times 1000, and write the power with either sign.
_THOUSANDTHS = re.compile(
    r"(?:[x\u00d7*·] ?|(?<![\w.]))(?:10(?:\^|\*\*)?[-\u2212]?3|1000)(?![\w.])"
)
CHANGE_WORD = re.compile(
    r"(?<![a-z])(of )?(evap|evaporation|vapou?ri[sz]ation|latent)(?![a-z])\.?", re.I
)
_WEBBOOK_SIDE = re.compile(r"\(([lv]), *")
VAPOUR_PRESSURE = re.compile(r"vapou?r[ _]pressure", re.I)
_FILLER = re.compile(
    r"(?<![a-z])(sat|satd|sat'd|saturated|saturation|specific|spec|molar|coefficient|coeff?)"
    r"(?![a-z])\.?|\[i\]|_i\b",
    re.I,
)
_NOT_JUDGED = re.compile(r"\(l\+v,|cp */ *cv|d\(", re.I)
_DIFFERENCE = re.compile(
    r"(?<![a-z])(super[ -]?heat(ing)?|sub[ -]?cool(ing)?|glide|approach|pinch|lift|split|rise|drop"
    r"|diff(erence|erential)?|d[ _]?[tp]|td|lmtd|sh|sc)(?![a-z])"
    r"|delta|[\u0394\u2206]|überhitzung|unterkühlung|differenz",
    re.I,
)
_GAUGE_WORD = re.compile(r"(?<![a-z])(gauge|gage)(?![a-z])", re.I)
_ABSOLUTE_WORD = re.compile(r"(?<![a-z])abs(olute)?(?![a-z])\.?", re.I)
_DESIGNATION = re.compile(
    # Makers drop the R, but 450F may be a temperature.
    r"(?<![a-z0-9])(?:(?:r|refrigerant|freon|hfc|hcfc|cfc|hfo)[- ]?"
    r"|(?<![.,])(?=(?:[45]\d\d[abdeh]|407[cf]|134a|1234yf)\b))"
    r"(\d{2,4}[a-z]{0,2}(?:\([ez]\))?)(?![a-z0-9])",
    re.I,
)
_COMMON_NAMES = {"ammonia": "R717", "nh3": "R717", "carbon dioxide": "R744", "co2": "R744"}
_COMMON_NAMES |= {"propane": "R290", "isobutane": "R600a"}
_FLUID_NAME = re.compile(
    rf"{_DESIGNATION.pattern}|(?<![a-z0-9])({'|'.join(_COMMON_NAMES)})(?![a-z0-9])", re.I
)
# Units that only one quantity has, and so may stand for it.
_TELLING_UNITS = {
    "T": re.compile(r"(°|deg\w*\.?)[ _]?[cfkr]|celsius|fahrenheit|kelvin", re.I),
    "P": re.compile(r"(psi|m?bar|[hkm]?pa|in\.? ?hg)[ag]?\b.{0,24}", re.I),
    "Dmass": re.compile(r"kg/m\^?3|m\^?3/kg|lbm?/ft\^?3|ft\^?3/lbm?", re.I),
}
_BRACKETED = re.compile(r"[\[(]([^\[(]{1,12}(?:\([ag]\))?)[\])]$")
# What Windows-1252 makes of a unit's signs that were saved in another code page.
_GARBLED = {
    sign.encode(page, "ignore").decode(read_as, "ignore"): sign
    for page in ("utf-8", "cp850", "mac_roman", "cp932", "gbk", "cp949", "cp950")
    for read_as in ("cp1252", "latin_1")
    for sign in ("°C", "°F", "°R", "°c", "°f", "℃", "m³", "M³", "t³", "g·", "b·")
}
_GARBLED_SIGN = re.compile(
    f"({'|'.join(re.escape(each) for each in _GARBLED if not each.isascii())})(?![a-jl-z])"
)
_BREAK = re.compile(r"[\s_,/\[({]|$")
_LONGEST_HEADING = 120


class Heading(NamedTuple):
    meaning: str
    """One of `LABELS` or of `CHANGES`, or a property key."""
    side: str | None
    unit: str
    fluid: str | None = None
    is_named: bool = True
    """False if only the unit or the fluid tells the quantity."""


def fluids_named(text: str) -> list[str]:
    """The refrigerants that a title or a sheet's name mentions, by their R numbers."""
    found = _FLUID_NAME.findall(text[:1000].replace("\N{EN DASH}", "-"))
    names = (f"R{number}" if number else _COMMON_NAMES[word.lower()] for number, word in found)
    return list({name.upper(): name for name in names}.values())


def with_unit_signs(text: str) -> str:
    """``T [øC]``, from a DOS program, as ``T [°C]``."""
    return _GARBLED_SIGN.sub(lambda found: _GARBLED[found[0]], text)


def is_side(text: str) -> bool:
    return len(text) < 30 and bool(SIDE_WORD.search(text) or CHANGE_WORD.search(text))


def told_by_unit(title: str) -> Heading | None:
    """``Druck [bar]``: a word that we do not know, with a unit that only one quantity has."""
    found = None if is_difference(title) else _BRACKETED.search(title.strip()[-30:])
    unit = unicodedata.normalize("NFKC", found[1]) if found else ""
    return _by_unit(f"°{unit}" if unit in ("C", "F", "K") else unit, None, False)


def is_difference(title: str) -> bool:
    """Whether a heading is one such as ``superheat [K]``, whose unit is no sign of a state."""
    return _DIFFERENCE.search(title) is not None


@lru_cache(maxsize=1024)
def read_heading(title: str) -> Heading | None:
    """None for a heading that names nothing which the standard judges.

    >>> read_heading("Sound Spd. (l, m/s)")[:3]
    ('speed_of_sound', 'liquid', 'm/s')
    """
    if len(title) > _LONGEST_HEADING:
        return None
    text = unicodedata.normalize("NFKC", title.replace("º", "°")).replace("\N{PRIME}", "'")
    text = re.sub(r"d\(T\)/d\(P\)\|H(mass)?", "jt", text.strip().lstrip("# "), flags=re.I)
    if _NOT_JUDGED.search(text):
        return None
    text = _RUN_TOGETHER.sub(r"\1 ", text).replace("\N{LATIN SMALL LETTER F WITH HOOK}", "f")
    text = _ASIDE.sub(lambda found: found[0] if _is_only_unit(found) else " ", text)
    if re.search(r"(?<![a-z])m\^?3/kg", text) and _THOUSANDTHS.search(text):
        text = re.sub(r"(?<![a-z])(?=m\^?3/kg)", "d", _THOUSANDTHS.sub(" ", text))
    fluids = fluids_named(text)
    text = _LATENT_HEAT.sub("h evap", _FLUID_NAME.sub(" ", text).strip(" _:"))
    text = _FILLER.sub(" ", VAPOUR_PRESSURE.sub("p", text) if VAPOUR_PRESSURE.match(text) else text)
    side = None
    if word := _WEBBOOK_SIDE.search(text):
        side, text = _SUFFIXES[word[1]], _WEBBOOK_SIDE.sub("(", text)
    elif CHANGE_WORD.search(text):
        side, text = "change", CHANGE_WORD.sub(" ", text)
    elif word := SIDE_WORD.search(text):
        side, text = LIQUID if word[1] else VAPOUR, SIDE_WORD.sub(" ", text)
    text, is_gauge = _GAUGE_WORD.subn(" ", _ABSOLUTE_WORD.sub(" ", text))
    text = re.sub(r"\(\s*\)", " ", text)
    heading = _by_name(text, side) or _by_unit(text, side, bool(fluids))
    if not heading or len(fluids) > 1 or (heading.meaning in ("T", "P") and is_difference(title)):
        return None
    if is_gauge and heading.unit and not heading.unit.lower().endswith(("g", "(g)")):
        heading = heading._replace(unit=f"{heading.unit}g")
    if heading.side == "change":
        change = next((key for key, of in CHANGES.items() if of == heading.meaning), None)
        if change is None:
            return None
        heading = heading._replace(meaning=change, side=VAPOUR)
    return heading._replace(fluid=fluids[0] if fluids else None)


def _is_only_unit(aside: re.Match[str]) -> bool:
    """As in ``T {C}``."""
    return "{" in aside[0] and _name(aside.string[: aside.start()]) is not None


def _name(text: str) -> tuple[str, str | None] | None:
    name = re.sub(r"[\s_.()/|,-]", "", text.lower())
    if re.fullmatch(r"\W*vol(ume)?[\s.,(]+v\W*", text.lower()):
        name = "v"  # its symbol, and no mark of the vapour
    if name in MEANINGS:
        return MEANINGS[name], None
    for suffix, side in _SUFFIXES.items():
        meaning = MEANINGS.get(name.removesuffix(suffix))
        if meaning and meaning not in LABELS:
            return meaning, side
    return None


def _by_name(text: str, side: str | None) -> Heading | None:
    """The longest start that is a name. The rest is the unit, and perhaps a symbol."""
    for end in reversed([match.start() for match in _BREAK.finditer(text)]):
        if (found := _name(text[:end])) is None:
            continue
        meaning, words = found[0], text[end:].split()
        # The F of "T (F)" is the unit.
        if found == ("T", LIQUID) and text[:end].lower().rstrip(" )").endswith("f") and not words:
            continue
        side, rest = found[1] or side, []
        for word in words:
            symbol = _name(word) if "/" not in word else None
            if symbol and symbol[0] == meaning:
                side = symbol[1] or side
            else:
                rest.append(word)
        unit = " ".join(rest)
        # "Temperature glide (K)" is no temperature.
        has_more_words = re.match(r"[ _]*(?!in\b)[^\W\d_]{2,}[\w .]* [(\[]", unit)
        is_unit = any(form.match(unit.strip(" _")) for form in _TELLING_UNITS.values())
        if meaning not in LABELS and has_more_words and not is_unit:
            return None
        return Heading(meaning, side, bare_unit(unit))
    return None


def _by_unit(text: str, side: str | None, has_fluid: bool) -> Heading | None:
    unit = bare_unit(text)
    if has_fluid and not unit:
        return Heading("P", side, "", is_named=False)
    if unit.upper() in ("C", "F", "K") and (side or has_fluid):
        return Heading("T", side, unit, is_named=False)
    meaning = next((key for key, form in _TELLING_UNITS.items() if form.fullmatch(unit)), None)
    return Heading(meaning, side, unit, is_named=False) if meaning else None


def bare_unit(unit: str) -> str:
    unit = re.sub(r"^in\s+(?!hg)", "", re.sub(r"[\[\]{}]", " ", unit).strip(" _,/:\t\r\n"))
    return unit[1:-1].strip() if unit.startswith("(") and unit.endswith(")") else unit
