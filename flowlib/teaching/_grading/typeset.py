"""Markdown, maths and code as HTML that needs no script and no network."""

import html
import re
from functools import cache, lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.python import PythonLexer

_MAX_TEXT = 20_000
_MAX_FORMULA = 2_000
_TAGS = re.compile(
    "math|m(i|n|o|text|space|row|frac|sqrt|root|style|padded|phantom|enclose|table|tr|td|"
    "sub|sup|subsup|under|over|underover)"
)
_ATTRIBUTES = re.compile(
    "display|displaystyle|mathvariant|stretchy|fence|form|accent|width|linethickness|columnalign|[lr]space|m(in|ax)size"
)
_LEXER, _FORMATTER = PythonLexer(), HtmlFormatter(nowrap=True)


@lru_cache(maxsize=512)
def code(source: str) -> str:
    """Highlighted Python."""
    return highlight(_shortened(source), _LEXER, _FORMATTER)


def markdown(
    text: str, attachments: dict[str, dict[str, str]] | None = None, *, trusted: bool = False
) -> str:
    """Markdown with $maths$. HTML in it stays text unless it is `trusted`, and pictures must be attached."""
    if attachments:
        return _parser(trusted).render(_shortened(text), {"attachments": attachments})
    return _plain_markdown(_shortened(text), trusted)


@lru_cache(maxsize=512)
def _plain_markdown(text: str, trusted: bool) -> str:
    return _parser(trusted).render(text)


def _shortened(text: str) -> str:
    return text if len(text) <= _MAX_TEXT else f"{text[:_MAX_TEXT]}\n[the rest is left out]"


@cache
def _parser(trusted: bool) -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": trusted}).enable(["table", "strikethrough"])
    parser.use(
        dollarmath_plugin,
        allow_labels=False,
        double_inline=True,
        renderer=lambda tex, options: _maths(tex, options["display_mode"]),
    )
    parser.add_render_rule("image", _image)
    parser.add_render_rule("link_open", _link)
    return parser


def _image(_: Any, tokens: Any, index: int, __: Any, env: dict[str, Any]) -> str:
    token = tokens[index]
    name = MarkdownIt().normalizeLinkText(token.attrs["src"]).removeprefix("attachment:")
    for kind, data in env.get("attachments", {}).get(name, {}).items():
        if kind != "image/svg+xml":
            return (
                f'<img alt="{html.escape(token.content)}" src="{html.escape(f"data:{kind};base64,{data}")}">'
            )
    return html.escape(f"[{token.content or 'picture'}]")


def _link(_: Any, tokens: Any, index: int, *__: Any) -> str:
    """A link into the course's folders would lead nowhere from a page that has been sent out."""
    address = tokens[index].attrs["href"]
    return f'<a href="{html.escape(address)}">' if address.startswith(("https://", "http://")) else "<a>"


@lru_cache(maxsize=2048)
def _maths(tex: str, display: bool) -> str:
    if len(tex) <= _MAX_FORMULA and not re.search(r"\\(def|(re)?new[a-z]+)\b", tex):
        try:
            return _serialise(convert_to_element(tex, display="block" if display else "inline"))
        except Exception:  # the converter has no common error type; the TeX is shown instead
            pass
    return f"<code>{html.escape(tex)}</code>"


def _serialise(element: Element) -> str:
    """Only known MathML gets through, and all its text is escaped."""
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    kept = (f' {key}="{html.escape(value)}"' for key, value in element.items() if _ATTRIBUTES.fullmatch(key))
    text = html.escape(html.unescape(element.text or ""))
    return f"<{tag}{''.join(kept)}>{text}{''.join(map(_serialise, element))}</{tag}>"
