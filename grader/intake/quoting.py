"""YAML's quotes and brackets, read so that no formula is changed.

A YAML loader turns `"\\neg p"` into a line break and `eg p`. Here a backslash is an escape only
where it cannot be part of a connective.
"""

import re
from dataclasses import dataclass

_QUOTED = re.compile(
    r"""
      "[^"\\]*(?:\\.[^"\\]*)*"
    | '[^']*(?:''[^']*)*'
    | [“”„][^“”„]*[“”]
    | [‘‚][^‘\n]*’
    | `[^`\n]+`
    """,
    re.VERBOSE | re.DOTALL,
)
QUOTES = "\"'“”„‘‚`"

_LATEX = re.compile(
    r"\\(?:neg|neq|not|nor|nand|newline|n[lLrR][a-z]*arrow|nv[dD]ash|top|to|text[a-z]*|tau|theta"
    r"|times|therefore|tt)(?![a-zA-Z])"
)
_RAW = re.compile(rf'{_LATEX.pattern}|\\(?![ntxuU"_ \n]|r\\n)')
_HEX = r"x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U000[0-9a-fA-F]{5}"
_ESCAPED = re.compile(rf"\\(?:\\|{_HEX})")
_ESCAPE = re.compile(rf"\\(?:\\\\/|/\\\\|{_HEX}|\n[ \t]*(?:\\ )?|r\\n|.)|\n\s*", re.DOTALL)
_SIMPLE = {"\\\\": "\\", '\\"': '"', "\\r\\n": "\n", "\\\\\\/": "\\/", "\\/\\\\": "/\\"}
_BREAK = re.compile(r"\n\s*")
_SPACE = re.compile(r"(?:\s+|(?<!\S)#[^\n]*)*")
_PLAIN_END = re.compile(r"[,\[\]{}]|:(?=[\s\[{\"])|\s#|\Z")
_FLOW_DEPTH = 8
_FLOW_ITEMS = 100_000


def quoted_at(text: str, start: int) -> tuple[str, int] | None:
    """The content and the end of the quoted text at `start`, if there is one."""
    if not (found := _QUOTED.match(text, start)):
        return None
    quote, body = found[0][0], found[0][1:-1]
    if quote in '"“”„':
        return _unescape(body), found.end()
    body = _BREAK.sub(lambda gap: _folded(gap[0]), body)
    return body.replace("''", "'") if quote == "'" else body, found.end()


def _folded(gap: str) -> str:
    """YAML reads one line break as a space, and drops the first of several."""
    return "\n" * (gap.count("\n") - 1) or " "


def _unescape(body: str) -> str:
    has_escapes = bool(_ESCAPED.search(body))
    has_commands = bool(_RAW.search(body.replace("\\\\", "")))

    def meant(found: re.Match[str]) -> str:
        escape, start = found[0], found.start()
        if escape[0] == "\n":
            return _folded(escape)
        if escape in _SIMPLE:
            return _SIMPLE[escape]
        if escape[1] in "xuU" and len(escape) > 2:
            return chr(int(escape[2:], 16))
        is_and = body[start - 1 : start] == "/" and not has_escapes
        if escape[1] == "\n":
            if escape.endswith("\\ "):
                return " "
            return "\\ " if is_and else ""
        if is_and or _LATEX.match(body, start):
            return escape
        if has_commands and body.startswith(("\\nu", "\\ne"), start):
            return escape
        if escape == "\\_" and not re.fullmatch(r"\w\\_[\d{]", body[start - 1 : start + 3]):
            return " "
        return {"\\n": "\n", "\\t": "\t"}.get(escape, escape)

    # JSON writes a character beyond U+FFFF as two halves.
    return _ESCAPE.sub(meant, body).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


@dataclass(frozen=True)
class Node:
    """A scalar, a `[list]` or a `{mapping}` at `start:end` of a text."""

    start: int
    end: int
    text: str = ""
    quoted: bool = False
    brackets: str = ""
    items: tuple[tuple[str | None, "Node"], ...] = ()
    """What the brackets hold, each with its key if it has one."""

    def __str__(self) -> str:
        """The node on one line, without quotes."""
        if not self.brackets:
            return self.text
        inner = ", ".join(f"{key}: {item}" if key else str(item) for key, item in self.items)
        return self.brackets[0] + inner + self.brackets[1]


def fits_flow(text: str) -> bool:
    """Whether `text` has few enough items for `flow_at` to be quick."""
    return text.count(",") + text.count("[") <= _FLOW_ITEMS


def flow_at(text: str, start: int, depth: int = 0) -> Node | None:
    """The value at `start` in YAML's bracket style, which includes JSON; None if malformed."""
    opening = text[start : start + 1]
    if opening in ("[", "{"):
        return _collection(text, start, depth) if depth < _FLOW_DEPTH else None
    if quoted := quoted_at(text, start):
        return Node(start, quoted[1], quoted[0], quoted=True)
    stop = _PLAIN_END.search(text, start)
    plain = text[start : stop.start() if stop else None].rstrip()
    return Node(start, start + len(plain), " ".join(plain.split()))


def _collection(text: str, start: int, depth: int) -> Node | None:
    brackets = "[]" if text[start] == "[" else "{}"
    items: list[tuple[str | None, Node]] = []
    at = skip_space(text, start + 1)
    while not text.startswith(brackets[1], at):
        key, item = None, flow_at(text, at, depth + 1)
        if item and not item.brackets and text.startswith(":", at := skip_space(text, item.end)):
            key, item = item.text, flow_at(text, skip_space(text, at + 1), depth + 1)
        if item is None:
            return None
        items.append((key, item))
        at = skip_space(text, item.end)
        if text.startswith(",", at):
            at = skip_space(text, at + 1)
        elif not text.startswith(brackets[1], at):
            return None
    return Node(start, at + 1, brackets=brackets, items=tuple(items))


def skip_space(text: str, start: int) -> int:
    """The first place from `start` that is neither white space nor a comment."""
    found = _SPACE.match(text, start)
    return found.end() if found else start
