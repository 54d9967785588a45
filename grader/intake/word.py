"""The text of .docx and RTF files."""

import re
import unicodedata
from dataclasses import dataclass, field
from xml.parsers import expat

from grader import limits
from grader.errors import ReadError
from grader.intake.encoding import PICTURE
from grader.intake.tree import Entry

# These fonts draw a connective where others draw a letter.
_FONTS = {
    "Symbol": dict(zip("ØÙÚ®«ÞÛ^ºÅÆÉ×¢-\\abgfjy", "¬∧∨→↔⇒⇔⊥≡⊕∅⊃·'-∴αβγφφψ", strict=True)),
    "Wingdings": dict(zip("àèðó", "→⇒⇒⇔", strict=True)),
}
_SAME_IN_SYMBOL = frozenset("0123456789 !&()+,.:;<=>[]{}|~_/")
_UNSEEN = ("del", "moveFrom", "Fallback", "tabs", "rPrChange", "pPrChange")
_SIGNS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_PICTURES = ("blip", "imagedata", "object", "contentPart")
_FORMATS = ("strike", "dstrike", "vanish", "vertAlign", "begChr", "endChr", "sepChr", "chr")
_OVERLINES = "\u0304\u0305\u00af\u203e"
_MATH_LETTER = re.compile("[\U0001d400-\U0001d7ff\u210e]")
_FONT = re.compile(r"\\f(\d{1,6})(?:\\[a-z]{1,9} ?){0,3}\\fcharset(\d{1,3})")
_DEPTH = 1_000


def word_text(document: Entry) -> str:
    """What Word shows of `document.xml`, with tracked changes accepted."""
    if document.size > limits.DOCUMENT_BYTES:
        raise _too_large()
    reader = _WordReader()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.characters
    # Word writes no DTD, and entities declared in one can expand to gigabytes.
    parser.StartDoctypeDeclHandler = _refuse_doctype
    data = document.read(limits.DOCUMENT_BYTES)
    if data.count(b"<") > limits.DOCUMENT_TAGS:
        raise _too_large()
    try:
        parser.Parse(data, True)
    except ReadError:
        raise
    except (expat.ExpatError, ValueError, LookupError):
        raise _damaged() from None
    text = "".join(reader.stack[0].parts)
    return _MATH_LETTER.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text)


def rtf_text(source: str) -> str:
    from striprtf.striprtf import rtf_to_text

    has_picture = "\\pict" in source or "\\NeXTGraphic" in source
    source = re.sub(r"(?:[0-9a-f]{64,}\n?)+", "", source) if has_picture else source
    if len(source) > limits.RTF_BYTES:
        raise _too_large()
    # The library reads only the first font table, and takes cubic time over a malformed one.
    fonts = "".join(f"\\f{font}\\fcharset{charset} x;" for font, charset in _FONT.findall(source))
    source = source.replace("{", "{{\\fonttbl" + fonts + "}", 1)
    try:
        text: str = rtf_to_text(source, errors="replace")  # type: ignore[no-untyped-call]
    except Exception:  # the library raises whatever malformed input happens to cause
        raise _damaged() from None
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text + PICTURE * has_picture


@dataclass
class _Element:
    name: str
    parts: list[str] = field(default_factory=list)
    format: dict[str, str] = field(default_factory=dict)

    def text(self) -> str:
        text = "".join(self.parts)
        match self.name:
            case "r":
                return self._run(text)
            case "p":
                return text + "\n"
            case "tc":
                return text.removesuffix("\n") + "\t"
            case "tr":
                return text.removesuffix("\t") + "\n"
            case "sub":
                return f"_{text}" if text else ""
            case "d":
                inner = self.format.get("sepChr", "|").join(self.parts)
                return self.format.get("begChr", "(") + inner + self.format.get("endChr", ")")
            case "eqArr" | "m" | "oMathPara":
                return "\n".join(self.parts)
            case "mr":
                return "\t".join(self.parts)
        is_accent = self.name == "acc" and self.format.get("chr", "^") in _OVERLINES
        if is_accent or self.name == "bar":
            return f"\\overline{{{text}}}"
        return "" if self.name in _UNSEEN else text

    def _run(self, text: str) -> str:
        switches = (self.format.get(name, "0") for name in ("strike", "dstrike", "vanish"))
        if any(switch not in ("0", "false", "off") for switch in switches):
            return ""
        if (font := self.format.get("font", "")) in _FONTS:
            text = "".join(_glyph(font, char) for char in text)
        is_index = self.format.get("vertAlign") == "subscript" and text[:1].isalpha()
        return f"_{text}" if is_index else text


class _WordReader:
    """Folds each element into its text as the parser leaves it."""

    def __init__(self) -> None:
        self.stack = [_Element("")]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self.stack) > _DEPTH:
            raise _too_large()
        element = _Element(name := tag.rpartition(":")[2])
        values = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        # A format stands in a properties element, and applies to the parent of that.
        owner = self.stack[max(len(self.stack) - 2, 0)]
        if name in _FORMATS:
            owner.format[name] = values.get("val", "1")
        elif name == "rFonts":
            owner.format["font"] = values.get("ascii", "")
        elif name == "sym":
            element.parts.append(_glyph(values.get("font", ""), chr(int(values["char"][:4], 16))))
        elif name in _SIGNS or name in _PICTURES:
            element.parts.append(_SIGNS.get(name, PICTURE))
        self.stack.append(element)

    def characters(self, text: str) -> None:
        if self.stack[-1].name == "t":
            self.stack[-1].parts.append(text)

    def end(self, _tag: str) -> None:
        element = self.stack.pop()
        if (element.parts or element.name in ("p", "tc", "d")) and (text := element.text()):
            self.stack[-1].parts.append(text)


def _glyph(font: str, char: str) -> str:
    """What `font` draws for `char`, or U+FFFD, so that an unknown sign is never passed over."""
    if "\uf000" <= char <= "\uf0ff":
        char = chr(ord(char) - 0xF000)
    elif char > "\xff" or char.isspace() or font not in _FONTS:
        return char.encode("utf-8", "replace").decode()
    is_plain = font == "Symbol" and char in _SAME_IN_SYMBOL
    return char if is_plain else _FONTS.get(font, {}).get(char, "\ufffd")


def _refuse_doctype(*_declaration: object) -> None:
    raise _damaged()


def _damaged() -> ReadError:
    return ReadError("The document is damaged. Save it again as plain text.", code="damaged")


def _too_large() -> ReadError:
    return ReadError("The document is too large. Save it as plain text.", code="too-large")
