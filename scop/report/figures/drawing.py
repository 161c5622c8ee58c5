"""The look that all figures share."""

import io
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter, StrMethodFormatter

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, VERMILION, PURPLE, GREY = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#777777")
COLOURS = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, GREY)
LISTS = (BLUE, ORANGE)


class Drawn(NamedTuple):
    axes: Axes
    file: str  # its name, without a folder or an ending
    title: str
    how_to_read: str


@contextmanager
def style() -> Iterator[None]:
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(
            {
                "text.parse_math": False,  # a label's dollar signs are text
                "svg.fonttype": "none",
                "svg.hashsalt": "scop",  # the same figure gives the same bytes
                "font.size": 10,
                "axes.titlesize": 10.5,
                "axes.spines.top": False,
                "axes.spines.right": False,
                "legend.frameon": False,
                "legend.fontsize": 9,
            }
        )
        warnings.filterwarnings("ignore", "Glyph")  # the reader's browser supplies the font
        yield


def panel(x: str, y: str, title: str = "") -> Axes:
    """One plot, narrow enough to read on a phone, with room below it for a legend."""
    axes = Figure(figsize=(4.8, 4.1)).add_axes((0.165, 0.28, 0.79, 0.62))
    axes.set(xlabel=x, ylabel=y, title=wrapped(title))
    return axes


def by_rank(axes: Axes, last: int) -> None:
    """Set the limits and ticks for a share plotted against rank."""
    axes.set(xlim=(0, max(last, 1)), ylim=(-0.02, 1.02))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def legend(axes: Axes, columns: int = 2) -> None:
    """Add a legend below the plot. Its labels are passed on, or one that starts with _ would vanish."""
    artists: list[Any] = [*axes.lines, *axes.collections, *axes.containers]
    handles = [artist for artist in artists if not artist.get_label().startswith(("_child", "_container"))]
    labels = [wrapped(artist.get_label(), 60) for artist in handles]
    columns = 1 if max(map(len, labels), default=0) > 26 and len(labels) <= 3 else columns
    axes.legend(handles, labels, loc="upper center", bbox_to_anchor=(0.43, -0.2), ncols=columns, labelspacing=0.25)


def wrapped(text: str, width: int = 44) -> str:
    return textwrap.fill(text, width, max_lines=2, placeholder="…")


def as_svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(text, format="svg", dpi=160, metadata={"Date": None, "Creator": None})
    return text.getvalue()
