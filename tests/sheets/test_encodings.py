"""A file's bytes give the text that was saved, or at least its units."""

import pytest

from stdprops.errors import InputError
from stdprops.sheets.delimited import text_rows
from stdprops.sheets.logs import read_log

TITLES = {
    **dict.fromkeys(("cp437", "cp850", "cp1250", "mac_roman"), "Prüfstand für Kälte"),
    "cp1251": "Таблица",
    "shift_jis": "冷媒の飽和表、温度と圧力",
    "gbk": "制冷剂饱和表",
    "big5": "冷媒飽和表",
    "cp949": "냉매 포화표",
}
KELVINS = {"°C": 323.15, "°F": 283.15, "℃": 323.15}
SIGNS = [
    (page, unit) for page in TITLES for unit in KELVINS if b"?" not in unit.encode(page, "replace")
]


@pytest.mark.parametrize(("page", "unit"), SIGNS)
def test_a_degree_sign_of_another_code_page_is_that_unit(tmp_path, page, unit):
    # An even number of bytes could be UTF-16 too.
    for title in ("", f"{TITLES[page]}\n"):
        for rows in ("50,2\n", "50,20\n", "50,2\n" * 1000):
            (tmp_path / "log.csv").write_bytes(f"{title}T [{unit}],p [bar]\n{rows}".encode(page))
            assert read_log(tmp_path / "log.csv", {}).inputs["T"][0] == pytest.approx(KELVINS[unit])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("header", ["T,p", "T [°C],Δh [kJ/kg]", "温度 [℃],p"])
@pytest.mark.parametrize("row", ["-5,3", "\N{MINUS SIGN}5,\N{MINUS SIGN}3"])
def test_unicode_is_read_as_it_was_written(encoding, header, row):
    for lines in ([header, row], [header, *[row] * 1000]):
        rows = text_rows("\n".join(lines).encode(encoding))
        assert [",".join(cells) for _, cells in rows] == lines


def test_windows_1252_keeps_the_signs_that_latin_1_lacks():
    rows = text_rows("T [°C],p\n\N{EN DASH}5,3".encode("cp1252"))
    assert [cells for _, cells in rows] == [["T [°C]", "p"], ["\N{EN DASH}5", "3"]]


def test_a_picture_is_no_text():
    with pytest.raises(InputError, match="neither text"):
        next(text_rows(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\xdc\xdc\xdc\xdc\0"))
