"""A document as escaped HTML, for reading inside a page that has its own h1 and loads `documents/document.css`."""

from base64 import b64encode
from collections.abc import Sequence
from html import escape

from assessments.documents.model import (
    Block,
    Bullets,
    Document,
    Facts,
    Figure,
    Heading,
    Letterhead,
    Notice,
    Paragraph,
    Table,
)


def to_html(document: Document, title_block: bool = True) -> str:
    parts = [_title_block(document)] if title_block and not document.plain else []
    parts += [_block(label, block) for label, block in document.numbered_blocks()]
    return f'<article class="document">{"".join(parts)}</article>'


def _text(text: str) -> str:
    return escape(text).replace("\n", "<br>")


def _title_block(document: Document) -> str:
    mark = f' <span class="document-mark">{_text(document.mark)}</span>' if document.mark else ""
    return (
        f'<div class="document-head"><p class="document-reference">{_text(document.reference)}{mark}</p>'
        f'<p class="document-title">{_text(document.title)}</p>'
        f'<p class="document-subtitle">{_text(document.subtitle)}</p>{_facts(document.facts)}</div>'
    )


def _block(label: str, block: Block) -> str:
    match block:
        case Heading():
            return f"<h{block.level + 1}>{label}&ensp;{_text(block.text)}</h{block.level + 1}>".replace(">&ensp;", ">")
        case Paragraph():
            return ('<p class="document-small">' if block.small else "<p>") + f"{_text(block.text)}</p>"
        case Bullets():
            tag = "ol" if block.numbered else "ul"
            return f"<{tag}>{''.join(f'<li>{_text(item)}</li>' for item in block.items)}</{tag}>"
        case Facts():
            return _facts(block.items)
        case Table():
            return _table(label, block)
        case Figure():
            caption = f"<figcaption><b>{label}.</b> {_text(block.caption)}</figcaption>" if label else ""
            source = f"data:image/png;base64,{b64encode(block.png).decode()}"
            return f'<figure><img src="{source}" alt="{escape(block.alt)}">{caption}</figure>'
        case Notice():
            title = f"<b>{_text(block.title)}</b>" if block.title else ""
            return f'<p class="document-notice document-{block.tone}">{title}<span>{_text(block.text)}</span></p>'
        case Letterhead():
            return f'<p><b>{_text(block.name)}</b><br><span class="document-small">{_text(block.details)}</span></p>'
        case _:
            return "<hr>"


def _facts(items: Sequence[tuple[str, str]]) -> str:
    rows = "".join(f"<div><dt>{_text(name)}</dt><dd>{_text(value)}</dd></div>" for name, value in items)
    return f"<dl>{rows}</dl>" if rows else ""


def _table(label: str, table: Table) -> str:
    def classes(index: int, tone: str | None = None) -> str:
        names = (["document-number"] if index in table.numeric else []) + ([f"document-{tone}"] if tone else [])
        return f' class="{" ".join(names)}"' if names else ""

    caption = f"<caption><b>{label}.</b> {_text(table.caption)}</caption>" if label else ""
    head = "".join(f'<th scope="col"{classes(index)}>{_text(name)}</th>' for index, name in enumerate(table.columns))
    body = "".join(
        "<tr>" + "".join(f"<td{classes(i, cell.tone)}>{_text(cell.text)}</td>" for i, cell in enumerate(row)) + "</tr>"
        for row in table.cells()
    )
    note = f'<p class="document-small">{_text(table.note)}</p>' if table.note else ""
    # Focusable, so that a table wider than a phone can be scrolled by keyboard.
    return (
        f'<div class="document-table" tabindex="0" role="group" aria-label="{label or "Table"}"><table>{caption}'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>{note}"
    )
