"""``python -m stdprops``."""

from stdprops.cli import main

main(prog_name="stdprops")
