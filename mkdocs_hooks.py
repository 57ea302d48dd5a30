"""Make the site from Markdown whose links are written for the checkout."""

import logging
import posixpath
import re
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).parent
# Pages that live outside docs/, by their names on the site.
ADOPTED = {
    "index.md": "README.md",
    "changelog.md": "CHANGELOG.md",
    "architecture.md": "ARCHITECTURE.md",
    "contributing.md": "CONTRIBUTING.md",
    "methods.md": "compat/README.md",
    "iso17584-data.md": "data/iso17584/README.md",
    "library-data.md": "data/library/README.md",
}
_SITE_NAMES = {path: name for name, path in ADOPTED.items()}
# Code comes first, so that what looks like a link inside it stays as it is.
_CODE_OR_LINK = re.compile(
    r"```.*?```|`[^`]*`|\[(?P<text>[^\[\]]*)\]\((?P<path>[^)#:\s]+)(?P<anchor>#[^)]*)?\)", re.DOTALL
)
_log = logging.getLogger("mkdocs.hooks")


def on_files(files, config):
    for name, path in ADOPTED.items():
        files.append(File.generated(config, name, content=(ROOT / path).read_text("utf-8")))
    return files


def _for_site(match, source):
    """A link to a page or picture of the site, or else the file's plain path."""
    if not match["path"]:
        return match[0]
    text = match["text"]
    path = posixpath.normpath(posixpath.join(posixpath.dirname(source), match["path"]))
    if path in _SITE_NAMES or path.startswith("docs/"):
        return (
            f"[{text}]({_SITE_NAMES.get(path, path.removeprefix('docs/'))}{match['anchor'] or ''})"
        )
    if not (ROOT / path).exists():
        _log.warning("%s links to %s, which does not exist", source, path)
    return f"`{path}`" if path.endswith(text.strip("`")) else f"{text} (`{path}`)"


def on_page_markdown(markdown, page, **_):
    source = ADOPTED.get(page.file.src_uri, f"docs/{page.file.src_uri}")
    linked = _CODE_OR_LINK.sub(lambda match: _for_site(match, source), markdown)
    # In a table, other renderers need a bar in code escaped. This one would show the backslash.
    return re.sub(r"`[^`\n]*`", lambda code: code[0].replace("\\|", "|"), linked)
