"""The sheets of a file that hold the fluids asked for, or one message with all that is unclear."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from stdprops.errors import InputError
from stdprops.fluids.designation import known_name
from stdprops.sheets import limits
from stdprops.sheets.choices import Account, Choices, plain
from stdprops.sheets.files import file_sheets
from stdprops.sheets.header import Row
from stdprops.sheets.numbers import as_text
from stdprops.sheets.reader import Sheet, sheet_prefix
from stdprops.sheets.sections import sections
from stdprops.sheets.titles import fluids_in_title
from stdprops.sheets.vocabulary import FLUID, fluids_named


def _tables(
    name: str, rows: Iterator[Row], path: Path, choices: Choices, account: Account
) -> list[Sheet]:
    """Each with an account of its own, which is dropped with it if it is of another fluid."""
    tables: list[Sheet] = []
    table, named = None, list[str]()
    try:
        for section in sections(rows, choices.columns):
            if len(tables) == limits.MAX_TABLES:
                raise InputError(f"it has more than {limits.MAX_TABLES} tables; split it")
            table = Sheet(name, choices, table)
            tables.append(table)
            try:
                if not table.read_header(section):
                    continue
                if not any(c.meaning == FLUID or c.fluid for c in table.columns):
                    titles = [name, *table.titles]
                    found = chain(map(fluids_named, titles), map(fluids_in_title, titles))
                    table.named = named = next(filter(None, found), named)
                    table.fluid = _fluid(table, path, choices)
                table.column_reader.ask_for_units(table.columns, table.fluid)
                if not table.account.problems:
                    table.read_body(section)
            except InputError as error:
                table.account.problems.append((f"{table.prefix}{error}", ""))
    except InputError as error:
        account.problems.append((f"{sheet_prefix(name)}{error}", ""))
    return tables


def read_sheets(path: Path, choices: Choices, account: Account) -> list[Sheet]:
    """The tables in a file. What is no part of them goes into the account."""
    sheets: list[Sheet] = []
    names, others, used = [], [], set[str]()
    for name, rows in file_sheets(path, limits.MAX_FILE_BYTES):
        names.append(name)
        if choices.sheets and plain(name) not in map(plain, choices.sheets):
            account.leave_out("not chosen", 1, f"sheet {name!r}", "sheet")
            continue
        texts = ((number, list(map(as_text, cells))) for number, cells in rows) if name else rows
        is_other = _is_of_others(fluids_named(name), name, choices)
        tables = [] if is_other else _tables(name, texts, path, choices, account)
        used.update(*(table.header.choices.values() for table in tables))
        if is_other or (tables and all(_is_of_others(t.named, name, choices) for t in tables)):
            others.append(name)
            continue
        unwanted = [t for t in tables if t.named and not _is_wanted(t.named, choices)]
        if 0 < len(unwanted) < len(tables) and len({tuple(t.named) for t in tables} - {()}) > 1:
            listed = ", ".join(dict.fromkeys(n for table in unwanted for n in table.named))
            account.leave_out("of other fluids", len(unwanted), f"the tables of {listed}", "table")
            tables = [table for table in tables if table not in unwanted]
        sheets += [table for table in tables if table.numbers]
        for table in tables:
            account.notes += table.account.notes
            account.left_out += table.account.left_out
            account.columns += table.account.columns
            account.problems += table.account.problems
            table.account = account  # for what the checks of its values have to say
        limits.require_few_rows(sum(len(sheet.rows) for sheet in sheets))
    if others:
        account.leave_out("of other fluids", len(others), f"sheet {_listed(others)}", "sheet")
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
    for heading in sorted(choices.columns.keys() - used):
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


def _fluid(table: Sheet, path: Path, choices: Choices) -> str | None:
    if len(choices.fluids) == 1:
        return choices.fluids[0]
    named, place = table.named, table.prefix or "title, "
    if not named:
        named, place = fluids_named(path.stem.replace("_", " ")), "file's name, "
    fluid = known_name(named[0]) if len(named) == 1 else None
    if fluid and (fluid in choices.fluids or not choices.fluids):
        table.account.notes.append(f"Taken from the {place}the fluid is {fluid}.")
        return fluid
    problem = f"{table.prefix}the header has no fluid column; add one, or name it with --fluid"
    table.account.problems.append((problem, f"--fluid {fluid}" if fluid else ""))
    return None
