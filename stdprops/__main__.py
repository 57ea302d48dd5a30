"""``python -m stdprops``."""

from stdprops._command import main

main("stdprops")
