"""Our own prose, with $LaTeX$ and `code` in it, as HTML with MathML or as plain text."""

import functools
import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert
from markupsafe import Markup, escape

_PIECES = re.compile(r"(\$\$.+?\$\$|\$.+?\$|`.+?`)", re.DOTALL)

_TILDE = "\N{SMALL TILDE}"
_COMBINING = {_TILDE: "\N{COMBINING TILDE}", "¯": "\N{COMBINING MACRON}"}
_MINUS = "\N{MINUS SIGN}"
_SPACED = {*"=<>≤≥≠→∈+", _MINUS}
_WORDS = {"max", "min", "lim", "ln", "log"}
_RAISED = dict(zip("0123456789in", "⁰¹²³⁴⁵⁶⁷⁸⁹ⁱⁿ", strict=True))
_LOWERED = dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True))


def as_html(prose: str) -> Markup:
    return Markup().join(map(_piece, _PIECES.split(prose)))


@functools.cache
def _piece(text: str) -> Markup:
    if text.startswith("$"):
        math = Markup(ElementTree.tostring(_mathml(text), encoding="unicode"))
        return Markup('<span class="formula">{}</span>').format(math) if "$$" in text else math
    return Markup("<code>{}</code>").format(text[1:-1]) if text[:1] == "`" else escape(text)


def as_text(prose: str) -> list[tuple[str, bool]]:
    """The paragraphs, each with whether it is a displayed formula."""
    paragraphs = [("", False)]
    for text in _PIECES.split(prose):
        plain = _linear(_mathml(text)) if text.startswith("$") else text
        if text.startswith("$$"):
            paragraphs += [(plain, True), ("", False)]
        else:
            # A formula is not broken across lines.
            glued = plain.strip().replace(" ", "\xa0") if text.startswith("$") else plain
            paragraphs[-1] = (paragraphs[-1][0] + glued, False)
    tidy = [(re.sub(r"[ \n]+", " ", text).strip(), shown) for text, shown in paragraphs]
    return [(text, shown) for text, shown in tidy if text]


def _mathml(formula: str) -> Element:
    """latex2mathml's tree, with the hints that MathML Core needs to set it as TeX would."""
    display = "block" if formula.startswith("$$") else "inline"
    root = ElementTree.fromstring(convert(formula.strip("$"), display=display))
    for node in root.iter():
        node.tag = node.tag.rpartition("}")[2]
    for node in root.iter():
        if node.tag == "mover":
            node.set("accent", "true")
            node[1].set("stretchy", "false")
            node[1].text = (node[1].text or "").replace("~", _TILDE)
        elif node.text in ("Φ", "Ψ", "Δ", "∇"):
            node.tag, node.attrib = "mi", {"mathvariant": "normal"}
        elif node.text in ("‖", "|", "/", "∂", "⌈", "⌉", "…", "±"):
            node.attrib |= {"lspace": "0", "rspace": "0"}
        elif node.text in _WORDS:
            node.tag = "mo"
            node.attrib |= {"lspace": "0.15em", "rspace": "0.1em"}
        elif node.tag == "mtext":
            # Between two texts, an operator would lose its spacing.
            node.tag = "mi"
    for node in root.iter():
        for script in node[1:] if node.tag in ("msub", "msup", "msubsup") else ():
            for operator in script.iter("mo"):
                operator.attrib |= {"lspace": "0", "rspace": "0"}
    return root


def _linear(node: Element, tight: bool = False) -> str:
    if not len(node):
        return (node.text or "").replace("\xa0", " ")
    if node.tag == "mover":
        return _linear(node[0]) + _COMBINING[node[1].text or ""]
    if node.tag == "mfrac":
        return f"{_grouped(node[0], sums_only=True)}/{_grouped(node[1])}"
    if node.tag == "msqrt":
        return "√" + _grouped(node[0])
    if node.tag in ("msub", "munder", "msup", "msubsup", "munderover"):
        marks = "^" if node.tag == "msup" else "_^"
        scripts = "".join(_script(mark, part) for mark, part in zip(marks, node[1:], strict=False))
        return _linear(node[0]) + scripts
    return _row(node, tight)


def _row(node: Element, tight: bool) -> str:
    text = ""
    for before, child in zip([None, *node], node, strict=False):
        part = _linear(child, tight)
        is_sign = part == _MINUS and (not text or text.rstrip()[-1] in "(=<>≤≥,{")
        if part in _SPACED and not tight and not is_sign:
            part = f" {part} "
        elif part == "," and not tight:
            part = ", "
        elif before is not None and _runs_on(before, text, part):
            part = ("·" if before.tag in ("mfrac", "msqrt") else " ") + part
        text += part
    return re.sub(" +", " ", text)


def _runs_on(before: Element, text: str, part: str) -> bool:
    """Whether a factor would seem to belong to the fraction, root or subscript before it."""
    starts_factor = part[:1].isalnum() or part[:1] in ("√", "∑")
    if before.tag in ("mfrac", "msqrt"):
        return starts_factor or part[:1] == "("
    words = "|".join(_WORDS)
    ends_in_word = re.search(rf"[_^](\w+|\{{[^}}]*\}})$|({words})₂?$", text)
    starts_with_word = re.match(words, part) and text[-1] not in "(/⌈"
    return starts_factor and bool(ends_in_word or starts_with_word)


def _grouped(node: Element, sums_only: bool = False) -> str:
    text = _linear(node)
    outer = text
    for _ in range(3):
        outer = re.sub(r"\([^()]*\)|\{[^{}]*\}", "", outer)
    if sums_only:
        return f"({text})" if re.search(f"[+{_MINUS}]", outer[1:]) else text
    single = len(node) <= 1 or re.fullmatch(r"(min|max)?", outer)
    return text if single and "/" not in outer else f"({text})"


def _script(mark: str, node: Element) -> str:
    text = _linear(node, tight=True)
    small = _RAISED if mark == "^" else _LOWERED
    if text in small:
        return small[text]
    bare = len(text) == 1 or text.isalpha()
    return f"{mark}{text}" if bare else f"{mark}{{{text}}}"
