import pytest

from grader.errors import InputError, ReadError
from grader.intake.documents import document_text, read_text_file
from grader.intake.encoding import decode_text
from tests.lms_downloads import zipped


def docx(body, doctype=""):
    xml = f'{doctype}<w:document xmlns:w="w" xmlns:m="m"><w:body>{body}</w:body></w:document>'
    return zipped({"[Content_Types].xml": "", "word/document.xml": xml})


def run(text, format=""):
    return f"<w:r><w:rPr>{format}</w:rPr><w:t>{text}</w:t></w:r>"


@pytest.mark.parametrize("bom", ["", "\ufeff"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_encodings(bom, newline, encoding):
    text = "name: 李四\nq1: ¬p ∧ q\n"
    found = decode_text((bom + text).replace("\n", newline).encode(encoding))
    assert (found.text, found.encoding) == (text, encoding)
    assert (found.bom, found.newline) == (bool(bom), newline)


WESTERN = ["¬p", "¬¬p | ¬q", "(¬p)", "“¬p”", "p’ + q’", "p·q", "p –> q", "Größe ¬a", "Conceição x"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((text, "cp1252") for text in [*WESTERN, "Müller", "José Ángel", "unerfüllbar", "P Ú ØQ"]),
        *((text, "gbk") for text in ["p∧q", "￢p∨q", "（p→q）", "李四", "p，q", "┐p", "可满足"]),
        *((text, "mac_roman") for text in ["¬p", "¬¬p | ¬q", "“¬p”", "unerfüllbar", "José ¬p"]),
        ("¬p ↔ q", "gb18030"),
    ],
)
def test_code_pages_are_told_apart(text, encoding):
    assert decode_text(f"q1: {text}\n".encode(encoding)).text == f"q1: {text}\n"


def test_a_name_in_another_code_page_leaves_the_formula_alone():
    data = "name: Пепа Пример\nq1: ¬p".encode("cp1251")
    assert decode_text(data).text.endswith("q1: ¬p")


def test_utf8_with_a_pasted_windows_byte():
    assert decode_text("p ∧ ".encode() + b"\xacq").text == "p ∧ ¬q"


@pytest.mark.parametrize(
    "data", [bytes(range(256)), b"\x7fELF\x02\x01\0\0\0\x03", b"\xff\xfe\x00\xd8a"]
)
def test_binary_is_refused(data):
    with pytest.raises(ReadError):
        decode_text(data)


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (run("p") + f"<w:del>{run('q')}</w:del><w:ins>{run('r')}</w:ins>", "pr"),
        (run("p") + run("q", "<w:strike/>") + run("r", '<w:strike w:val="0"/>'), "pr"),
        ('<w:r><w:sym w:font="Symbol" w:char="F0D8"/></w:r>' + run("p"), "¬p"),
        ('<w:r><w:sym w:font="Wingdings" w:char="F0E0"/></w:r>', "→"),
        ('<w:r><w:sym w:font="Webdings" w:char="F021"/></w:r>', "\ufffd"),
        (run("Ù", '<w:rFonts w:ascii="Symbol"/>'), "∧"),
        ("<w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:tab/><w:t>p</w:t><w:br/></w:r>", "\tp\n"),
        (run("p") + run("a", '<w:vertAlign w:val="subscript"/>'), "p_a"),
        ("<m:d><m:e><m:r><m:t>𝑝∨q</m:t></m:r></m:e></m:d>", "(p∨q)"),
        (f"<m:sSub><m:e>{run('x')}</m:e><m:sub>{run('1')}</m:sub></m:sSub>", "x_1"),
        (f"<m:bar><m:e>{run('p')}</m:e></m:bar>", "\\overline{p}"),
    ],
)
def test_word_paragraphs(body, text):
    assert document_text(docx(f"<w:p>{body}</w:p>"), "any").text == text + "\n"


def test_word_tables():
    cells = "".join(f"<w:tc><w:p>{run(cell)}</w:p></w:tc>" for cell in "01")
    assert document_text(docx(f"<w:tbl><w:tr>{cells}</w:tr></w:tbl>"), "a").text == "0\t1\n"


def test_xml_entities_are_refused():
    with pytest.raises(ReadError, match="damaged"):
        document_text(docx(run("&a;"), '<!DOCTYPE d [<!ENTITY a "p">]>'), "a.docx")


def test_rtf_from_textedit():
    data = (
        b"{\\rtf1\\ansi\\ansicpg1252\\cocoartf2761\n{\\fonttbl\\f0\\fswiss\\fcharset0 Helvetica;}\n"
        b"\\f0\\fs24 \\cf0 q1: \\'acp \\uc0\\u8744  q\\\nq2: \\{p\\} \\\\/ r}"
    )
    assert document_text(data, "a.txt").text.strip() == "q1: ¬p ∨ q\nq2: {p} \\/ r"


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("<p>q1: p &amp;\n q<br>&nbsp; r</p><p>p &lt;-&gt; q</p>", "q1: p & q\n  r\np <-> q"),
        ("<h1>HW1: Ada</h1><div><pre>q1:\n  p</pre></div>", "# HW1: Ada\nq1:\n  p"),
        ("<html><body>q1: p <-> q\nq2: r</body></html>", "q1: p <-> q\nq2: r"),
        ("<p>x<sub>1</sub> <s>p</s><!-- c --><script>a<b</script></p>", "x_1"),
        ('<p><img data-equation-content="p -> \\neg q"></p>', "p -> \\neg q"),
        ('<p><span style="text-decoration: overline">p</span>q</p>', "\\overline{p}q"),
        ("<table><tr><td><p>0</p></td><td><p>1</p></td></tr></table>", "0\t1"),
        ("<ol><li>{p}</li><li>{q}</li></ol>", "1. {p}\n2. {q}"),
    ],
)
def test_html(source, text):
    assert document_text(source.encode(), "a").text.strip() == text


def test_a_fenced_spec_keeps_its_line_numbers(tmp_path):
    (tmp_path / "a").write_text("Here\n```yaml\nid: hw1\np: |\n  ```\n```\nBye", "utf-16")
    assert read_text_file(tmp_path / "a") == "\n\nid: hw1\np: |\n  ```\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (None, "no such file"),
        (b"%PDF-1.7", "PDF"),
        (b"\0\1\2\3\4", "not text"),
        (9 << 20, "larger"),
    ],
)
def test_a_bad_spec_file_names_its_cause(tmp_path, data, cause):
    if data:
        (tmp_path / "spec").write_bytes(bytes(data))
    with pytest.raises(InputError, match=f"spec: .*{cause}"):
        read_text_file(tmp_path / "spec")
    with pytest.raises(InputError, match="folder"):
        read_text_file(tmp_path)
