"""The sheets of a file that hold the fluids asked for, or one message with all that is unclear."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from stdprops.errors import InputError
from stdprops.fluids.designation import known_name
from stdprops.sheets import limits
from stdprops.sheets.choices import Account, Choices, LeftOut, plain
from stdprops.sheets.files import file_sheets
from stdprops.sheets.header import Row
from stdprops.sheets.headings import FLUID, fluids_named
from stdprops.sheets.reader import Sheet, SheetReader
from stdprops.sheets.sections import sections
from stdprops.sheets.titles import fluids_in_title


@dataclass(eq=False)
class _Table:
    account: Account
    named: list[str] = field(default_factory=list)
    """The fluids that the sheet's name or a title gives, if the columns name none."""
    sheet: Sheet | None = None


def _tables(
    name: str, rows: Iterator[Row], path: Path, choices: Choices, account: Account
) -> list[_Table]:
    tables: list[_Table] = []
    reader, named = None, list[str]()
    try:
        for section in sections(rows, choices.columns):
            tables.append(table := _Table(Account(choices_used=account.choices_used)))
            if len(tables) > limits.MAX_TABLES:
                raise InputError(f"it has more than {limits.MAX_TABLES} tables; split it")
            reader, fluid = SheetReader(name, choices, table.account, reader), None
            try:
                if not reader.read_header(section):
                    continue
                if not any(c.meaning == FLUID or c.fluid for c in reader.columns):
                    titles = [name, *reader.titles]
                    found = chain(map(fluids_named, titles), map(fluids_in_title, titles))
                    named = next(filter(None, found), named)
                    table.named = named
                    fluid = _fluid(named, path, reader.prefix, choices, table.account)
                reader.ask_for_units(fluid)
                if not table.account.problems:
                    table.sheet = reader.read_body(fluid)
            except InputError as error:
                table.account.problems.append((f"{reader.prefix}{error}", ""))
    except InputError as error:
        account.problems.append((f"{f'sheet {name!r}, ' if name else ''}{error}", ""))
    return tables


def read_sheets(path: Path, choices: Choices, account: Account) -> list[Sheet]:
    """The tables in a file. What is no part of them goes into the account."""
    sheets: list[Sheet] = []
    names, others = [], []
    for name, rows in file_sheets(path, limits.MAX_FILE_BYTES):
        names.append(name)
        if choices.sheets and plain(name) not in map(plain, choices.sheets):
            account.left_out.append(LeftOut("not chosen", 1, f"sheet {name!r}", "sheet"))
            continue
        if _is_of_others(fluids_named(name), name, choices):
            others.append(name)
            continue
        tables = _tables(name, rows, path, choices, account)
        if len({tuple(table.named) for table in tables if table.named}) > 1:
            unwanted = [t for t in tables if t.named and not _is_wanted(t.named, choices)]
            if unwanted and len(unwanted) < len(tables):
                listed = ", ".join(dict.fromkeys(n for table in unwanted for n in table.named))
                where = f"the tables of {listed}"
                account.left_out.append(LeftOut("of other fluids", len(unwanted), where, "table"))
                tables = [table for table in tables if table not in unwanted]
        if tables and all(_is_of_others(table.named, name, choices) for table in tables):
            others.append(name)
            continue
        for table in tables:
            sheets += [table.sheet] if table.sheet else []
            account.notes += table.account.notes
            account.left_out += table.account.left_out
            account.columns += table.account.columns
            account.problems += table.account.problems
        limits.require_few_rows(sum(len(sheet.rows) for sheet in sheets))
    if others:
        where = f"sheet {_listed(others)}"
        account.left_out.append(LeftOut("of other fluids", len(others), where, "sheet"))
    if absent := [each for each in choices.sheets if plain(each) not in map(plain, names)]:
        has = f"it has {_listed(names)}" if any(names) else "it is no workbook"
        raise InputError(f"there is no sheet {_listed(absent)}; {has}")
    if not sheets and not account.problems:
        if others:
            raise InputError(
                f"sheet {_listed(others)}: of other fluids, and no sheet is left; "
                "choose with --fluid or --sheet"
            )
        raise InputError(
            f"there is no header in the first {limits.HEADER_WITHIN_ROWS} rows; start with one "
            "such as 'fluid, phase, T [°C], p [MPa], rho [kg/m3], h [kJ/kg]', or name the "
            'columns by number, as in --column "1=T [°C]" --column "2=p [bar]"'
        )
    for heading in sorted(choices.columns.keys() - account.choices_used):
        account.problems.append((f"--column names {heading[:60]!r}, but no column has that", ""))
    account.require_no_problem()
    return sheets


def _listed(names: list[str]) -> str:
    return ", ".join(map(repr, names))


def _is_of_others(named: list[str], sheet: str, choices: Choices) -> bool:
    """A sheet that was picked by hand, and a text file, are of the fluid that the user says."""
    return bool(named and sheet) and not choices.sheets and not _is_wanted(named, choices)


def _is_wanted(named: list[str], choices: Choices) -> bool:
    return not set(map(known_name, named)).isdisjoint(choices.fluids or choices.usual_fluids)


def _fluid(
    named: list[str], path: Path, prefix: str, choices: Choices, account: Account
) -> str | None:
    if len(choices.fluids) == 1:
        return choices.fluids[0]
    place = prefix or "title, "
    if not named:
        named, place = fluids_named(path.stem.replace("_", " ")), "file's name, "
    fluid = known_name(named[0]) if len(named) == 1 else None
    if fluid and (fluid in choices.fluids or not choices.fluids):
        account.notes.append(f"Taken from the {place}the fluid is {fluid}.")
        return fluid
    problem = f"{prefix}the header has no fluid column; add one, or name it with --fluid"
    account.problems.append((problem, f"--fluid {fluid}" if fluid else ""))
    return None
