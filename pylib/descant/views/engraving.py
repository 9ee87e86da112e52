"""Scores engraved by verovio, as SVG and as PDF."""

import html
import re
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ..core import DescantError
from ..core.errors import missing_extra
from ..io.musicxml import symbol_of

_WIDTH = 1050
_HEADING_PIXELS = 70
_ENGRAVING = {
    "pageWidth": 2100,
    "pageHeight": 60000,
    "adjustPageHeight": True,
    "scale": 50,
    "header": "none",
    "footer": "none",
    "pageMarginLeft": 80,
    "pageMarginRight": 80,
    "spacingSystem": 8,
    "minLastJustification": 0.6,
    "xmlIdSeed": 1,
}


def engraver() -> Any:
    try:
        import verovio
    except ImportError as error:
        raise missing_extra("an engraved score", "sheet", error) from error
    verovio.enableLog(verovio.LOG_OFF)
    return verovio.toolkit()


_A4 = {"pageHeight": 2780, "adjustPageHeight": False}


def printer() -> Any:
    try:
        import typst
    except ImportError as error:
        raise missing_extra("a score as PDF", "sheet", error) from error
    return typst


def _pages(xml: str, options: Mapping[str, object]) -> list[str]:
    # verovio sets the heading in ways that only browsers can show, so it is drawn here.
    score = ElementTree.fromstring(xml)
    title, tempo = (
        html.escape(score.findtext(f".//{tag}", "")) for tag in ("work-title", "per-minute")
    )
    dot = "" if score.find(".//beat-unit-dot") is None else "."
    for measure in score.findall(".//direction/.."):
        measure.remove(measure.findall("direction")[0])
    _spell_out_symbols(score)
    toolkit = engraver()
    toolkit.setOptions(options)
    if not toolkit.loadData(ElementTree.tostring(score, "unicode")):
        raise DescantError("verovio could not engrave the score")
    heading = (
        f'<text x="{_WIDTH // 2}" y="46" font-size="26" text-anchor="middle">{title}</text>'
        '<ellipse cx="46" cy="75" rx="5" ry="3.5"/><path d="M50.4 75v-17" stroke="black"/>'
        f'<text x="54" y="78" font-size="18">{dot} = {tempo}</text>'
    )
    return [heading, *(toolkit.renderToSVG(n + 1) for n in range(toolkit.getPageCount()))]


def _spell_out_symbols(score: Element) -> None:
    """As words, chord symbols need no music font."""
    for harmony in score.iter("harmony"):
        words, offset = symbol_of(harmony), harmony.find("offset")
        harmony.clear()
        harmony.tag, harmony.attrib = "direction", {"placement": "above"}
        where = ElementTree.SubElement(harmony, "direction-type")
        ElementTree.SubElement(where, "words", {"font-style": "normal"}).text = words
        harmony.extend([] if offset is None else [offset])


def _stacked(heading: str, pages: Iterable[str]) -> str:
    placed, height = [], _HEADING_PIXELS
    for page in pages:
        placed.append(f'<g transform="translate(0 {height})">{page[page.index("<svg") :]}</g>')
        height += int(re.findall(r'height="(\d+)px"', page)[0])
    size = f'width="{_WIDTH}" height="{height}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {_WIDTH} {height}">'
        f'<rect {size} fill="white"/><g font-family="Times, serif">{heading}</g>'
        f"{''.join(placed)}</svg>\n"
    )


def engrave(xml: str) -> str:
    """One white page, as long as the music is."""
    heading, *pages = _pages(xml, _ENGRAVING)
    return _stacked(heading, pages)


def as_pdf(xml: str) -> bytes:
    """Pages of A4."""
    heading, *pages = _pages(xml, {**_ENGRAVING, **_A4})
    with tempfile.TemporaryDirectory() as folder:
        lines = ['#set page(paper: "a4", margin: 0pt)']
        for number, page in enumerate(pages):
            picture = _stacked("" if number else heading, [page])
            # This font comes with typst, and so is on every machine.
            picture = picture.replace("Times, serif", "Libertinus Serif")
            Path(folder, f"{number}.svg").write_text(picture, encoding="utf-8")
            lines.append(f'#image("{number}.svg", width: 100%)')
        Path(folder, "score.typ").write_text("\n".join(lines), encoding="utf-8")
        return bytes(printer().compile(str(Path(folder, "score.typ"))))
