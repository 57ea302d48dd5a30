"""The example programs in C and JavaScript, and a shared library, each certified without glue."""

import subprocess
from pathlib import Path

import pytest

from stdprops.conformance import Catalogue, Claim, Command, certify

EXAMPLES = Path(__file__).parents[1] / "examples" / "programs"
CLAIM = Claim("R32", T_min=233.15, T_max=333.15)
LIBRARY = """
#define main unused_main
#include "r32.c"
double PropsSI(const char *output, const char *first, double x,
               const char *second, double y, const char *fluid)
{
    if (strcmp(output, "P") || strcmp(first, "T") || strcmp(second, "Q") || strcmp(fluid, "R32"))
        return HUGE_VAL;
    if (x == CRASH_AT)
        *(volatile int *)0 = 0;
    return vapour_pressure(x);
}
"""


@pytest.mark.parametrize("language", ["c", "js"])
def test_an_example_conforms_within_its_range_and_no_further(language, tmp_path):
    words = ["node", EXAMPLES / "r32.js"] if language == "js" else [tmp_path / "r32"]
    if language == "c":
        subprocess.run(
            ["cc", "-Wall", "-Werror", EXAMPLES / "r32.c", "-o", *words, "-lm"], check=True
        )
    certificate = certify(Command(words), claim=CLAIM)
    assert (certificate.verdict, certificate.fluids[0].claim.properties) == ("conforms", ("P",))
    assert certificate.subject.name == Path(words[-1]).name
    assert (
        certify(Command(words), claim=Claim("R32", T_min=233.15, T_max=334)).verdict == "incomplete"
    )


@pytest.mark.parametrize(("crash_at", "verdict"), [(-1, "conforms"), (303.15, "fails")])
def test_a_shared_library_is_judged_in_a_child_process(crash_at, verdict, tmp_path):
    source, library = tmp_path / "fit.c", tmp_path / "fit.so"
    source.write_text(LIBRARY)
    flags = ["-shared", "-fPIC", f"-DCRASH_AT={crash_at}", f"-I{EXAMPLES}"]
    subprocess.run(["cc", *flags, source, "-o", library, "-lm"], check=True)
    (result,) = certify(Catalogue(library), claim=CLAIM).fluids
    assert result.verdict == verdict
    if verdict == "fails":
        assert "'P T 303.15 Q 0 R32', the program crashed with signal 11" in result.worst.reason
