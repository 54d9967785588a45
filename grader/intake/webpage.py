"""The text of an HTML page, such as an LMS's text entry.

`html.parser` takes quadratic time over unclosed tags in the Python versions we support, and
little of HTML matters here, so one pattern finds the tags.
"""

import re
from html import unescape

from grader import limits
from grader.errors import ReadError
from grader.intake.encoding import PICTURE

_TAG = re.compile(
    r"""<!--.*?(?:-->|\Z)|<[!?][^<>]*>"""
    r"""|<(/?)([a-zA-Z][\w:]{0,20})((?:[\s/](?:"[^"]{0,2000}"|[^<>"]){0,4000})?)>""",
    re.DOTALL,
)
_BLOCK = re.compile(r"p|div|h[1-6]|li|[uo]l|pre|table|tr|blockquote|hr|body|section|d[dt]")
_BREAKS = re.compile(r"<(?:br|p|li|tr|pre)\b|</div>\s*<div", re.IGNORECASE)
_UNSEEN = ("title", "script", "style", "s", "del", "strike")
_EQUATION = re.compile(r'data-equation-content="([^"]*)"')
_SPACE = re.compile(r"[ \t\n]+")


def html_text(source: str) -> str:
    """What a browser shows of `source`, a line for each paragraph, break and table row."""
    if source.count("<") > limits.DOCUMENT_TAGS:
        raise ReadError("The page is too large. Save it as plain text.", code="too-large")
    page = _Page(verbatim=not _BREAKS.search(source))
    done = 0
    for tag in _TAG.finditer(source):
        page.write(source[done : tag.start()])
        done = tag.end()
        if tag[1]:
            page.close(tag[2].lower())
        elif tag[2]:
            page.open(tag[2].lower(), tag[3])
    page.write(source[done:])
    rows = "".join(page.parts).replace("\xa0", " ").split("\n")
    return "\n".join(row.rstrip() for row in rows)


class _Page:
    def __init__(self, verbatim: bool) -> None:
        self.verbatim = verbatim
        self.parts: list[str] = []
        self.inside: list[tuple[str, str]] = []
        """The open elements, each with its effect on the text within."""
        self.effects = {"unseen": 0, "pre": 0, "overline": 0, "": 0}
        self.item_number: int | None = None
        self.in_cell = False

    def write(self, source: str) -> None:
        if self.effects["unseen"]:
            return
        if not (self.verbatim or self.effects["pre"]):
            source = _SPACE.sub(" ", source)
            if not self.parts or self.parts[-1][-1] in "\n\t":
                source = source.lstrip(" ")
        elif not self.parts:
            source = source.lstrip()
        if source:
            # A reference of thousands of digits is no character, and makes `unescape` fail.
            self.parts.append(unescape(re.sub(r"&#\d{9,}", "\ufffd", source)) or " ")

    def open(self, name: str, attributes: str) -> None:
        if _BLOCK.fullmatch(name) and not (self.in_cell and self.parts[-1:] in ([], ["\t"])):
            self._new_line()
        if name in ("br", "img"):
            equation = _EQUATION.search(attributes)
            self._add("\n" if name == "br" else unescape(equation[1]) if equation else PICTURE)
            return
        if name == "h1" and not self.parts:
            # Canvas heads the page with `assignment: student`, which is no answer.
            self._add("# ")
        elif name == "sub":
            self._add("_")
        elif name in ("td", "th"):
            self.in_cell = True
        elif name in ("ol", "ul"):
            self.item_number = 0 if name == "ol" else None
        elif name == "li" and self.item_number is not None:
            self.item_number += 1
            self._add(f"{self.item_number}. ")
        effect = _effect(name, attributes)
        self.inside.append((name, effect))
        self.effects[effect] += 1
        if effect == "overline":
            self._add("\\overline{")

    def close(self, name: str) -> None:
        # Elements whose end tag may be left out lie on top; a few levels find the right one.
        if any(name == opened for opened, _ in self.inside[-8:]):
            opened = None
            while opened != name:
                opened, effect = self.inside.pop()
                self.effects[effect] -= 1
                if effect == "overline":
                    self._add("}")
        if name in ("td", "th"):
            self.in_cell = False
            self._add("\t")
        elif _BLOCK.fullmatch(name) and not self.in_cell:
            self._new_line()

    def _add(self, text: str) -> None:
        if text and not self.effects["unseen"]:
            self.parts.append(text)

    def _new_line(self) -> None:
        if self.parts and not self.parts[-1].endswith("\n"):
            self.parts.append("\n")


def _effect(name: str, attributes: str) -> str:
    if name in _UNSEEN or "line-through" in attributes:
        return "unseen"
    if name == "pre" or re.search(r"white-space: ?pre", attributes):
        return "pre"
    return "overline" if re.search(r"decoration[\w-]{0,5}: ?overline", attributes) else ""
