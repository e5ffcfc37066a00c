"""Tables as LaTeX that needs no package, and that pdflatex compiles whatever the names hold."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from compare.report.document import Document, Table
from compare.report.files import write_text

_ROWS = 36  # that fit a page; a float is never broken
_CAPTION = 600  # characters; LaTeX measures a caption on one line, whose width can overflow
_FLOATS = 16  # that may wait for a page; LaTeX stops at 18 or 52, by its age

_SYMBOLS = (
    r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta "
    r"ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau "
    r"υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta ∆\Delta Θ\Theta Λ\Lambda Ξ\Xi "
    r"Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ±\pm ∓\mp −- ×\times ÷\div ·\cdot ⋅\cdot ≤\leq "
    r"≥\geq ≠\neq ≈\approx ≡\equiv ∼\sim ∝\propto ≪\ll ≫\gg ∞\infty ∂\partial ∇\nabla √\surd "
    r"∑\sum ∫\int ∈\in ⊥\perp ∥\parallel ∠\angle ∅\emptyset ⌀\oslash ℓ\ell ′' ″'' °^\circ "
    r"→\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ⇒\Rightarrow"
)
_IN_T1 = r"Ð\DH Đ\DJ ð\dh đ\dj Þ\TH þ\th Ŋ\NG ŋ\ng «\guillemotleft »\guillemotright "
_IN_T1 += r'‹\guilsinglleft ›\guilsinglright ‚\quotesinglbase „\quotedblbase ˛\k{} "\textquotedbl'
_OGONEK = "\u0328"


def _in_t1(command: str) -> str:
    """LaTeX's default font encoding lacks these, and T1 is always declared."""
    return rf"{{\fontencoding{{T1}}\selectfont{command}}}"


_SPELLINGS = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{character: f"{{{character}}}" for character in "[*`"},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)),
    **{entry[0]: f"${entry[1:]}$" for entry in _SYMBOLS.split()},
    **{entry[0]: _in_t1(entry[1:]) for entry in _IN_T1.split()},
    **{raised: f"$^{n}$" for n, raised in zip("0123456789+-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", strict=True)},
    **{lowered: f"$_{n}$" for n, lowered in zip("0123456789xs", "₀₁₂₃₄₅₆₇₈₉ₓₛ", strict=True)},
}

_FALLBACK = r"""% A character that the document cannot set is shown as its code. To show them all
% as they are, put \newcommand{\unicodechar}[2]{#2} in the preamble.
\providecommand{\unicodechar}[2]{\ifdefined\Umathcode\iffontchar\font"#1 #2\else(U+#1)\fi
  \else\ifcsname u8:\detokenize{#2}\endcsname#2\else(U+#1)\fi\fi}
"""


def _character(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    code, parts = f"{ord(character):04X}", unicodedata.normalize("NFD", character)
    if not character.isprintable():
        return f"(U+{code})"
    if character.isascii() or "À" <= character <= "ÿ":
        return character
    if parts[0].isascii() and parts[1:2] == _OGONEK:
        return _in_t1(rf"\k{{{parts[0]}}}")
    return rf"\unicodechar{{{code}}}{{{character}}}"


def _text(text: str) -> str:
    """On one line, and without the ligatures that would turn -- into a dash."""
    line = unicodedata.normalize("NFC", " ".join(text.split()))
    parts = []
    for one, following in pairwise(line + " "):
        parts.append(_character(one))
        if one == following and one in "-',":
            parts.append("{}")
    return "".join(parts)


def _floats(table: Table) -> Iterator[str]:
    def line(cells: Sequence[str]) -> str:
        return " & ".join(map(_text, cells)) + " \\\\\n"

    caption, after = f"{table.title}. {table.caption}", ""
    if len(caption) > _CAPTION:
        caption, after = f"{table.title}.", f"\n{_text(table.caption)}\n"
    columns = "l" * table.labels + "r" * (len(table.header) - table.labels)
    for first in range(0, len(table.rows) or 1, _ROWS):
        rows = "".join(map(line, table.rows[first : first + _ROWS]))
        title = _text(f"{table.title}, continued." if first else caption)
        yield (
            f"\\begin{{table}}\n\\centering\n\\caption{{{title}}}\n"
            f"\\begin{{tabular}}{{{columns}}}\n\\hline\n{line(table.header)}\\hline\n"
            f"{rows}\\hline\n\\end{{tabular}}\n\\end{{table}}\n{'' if first else after}"
        )


def latex(tables: Sequence[Table]) -> str:
    floats = [part for table in tables for part in _floats(table)]
    for index in range(_FLOATS, len(floats), _FLOATS):
        floats[index] = "\\clearpage\n" + floats[index]
    text = "\n".join(floats)
    return _FALLBACK + text if "\\unicodechar{" in text else text


def write_latex(document: Document, folder: Path) -> None:
    write_text(folder / f"{document.name}.tex", latex(document.tables))
