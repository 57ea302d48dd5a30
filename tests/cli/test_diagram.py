import pytest
from click.testing import CliRunner

from stdprops.cli import main


@pytest.mark.parametrize(
    ("name", "start", "options"),
    [
        ("a.PNG", b"\x89PNG", "R407C --evaporating -5C --condensing 18bar --superheat 9F"),
        ("a.svg", b"<?xml", "R744 --kind ts --evaporating 30bar --condensing 95bar --outlet 35C"),
        ("a.pdf", b"%PDF", "R717 --units ip --reference ASHRAE --p-min 5psia"),
    ],
)
def test_the_name_chooses_the_format(name, start, options, tmp_path):
    arguments = ["diagram", *options.split(), str(tmp_path / name)]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert (result.exit_code, result.stderr) == (0, "")
    assert (tmp_path / name).read_bytes().startswith(start)
