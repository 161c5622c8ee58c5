"""Every kind of page, in real Chromium with no network."""

import re
from dataclasses import replace
from functools import reduce
from pathlib import Path
from urllib.parse import unquote, urlsplit
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import scop
from scop.io.files import read_json
from scop.report.methods.lists import comparing_all
from scop.results.stored import summary_from_json
from scop.simulate.lists import peak_tables, replicate_tables
from tests.support import PARTNERS, REPLICATES, TRIO, UNRELATED, scop_command, tool, write_bed, write_library

LABEL = "<u>NF-κB</u> $x^$"
TAGGED_NUMBERS = """all => all.map(one => [
    one.closest('[data-folder]')?.dataset.folder ?? '.', one.dataset.summary, one.innerText
])"""
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=tool("chromium"), args=["--no-first-run", *QUIET])


@pytest.fixture
def checked(browser):
    """Open a page at a phone's width, check what must hold of every page, and give its text."""
    context = browser.new_context(offline=True, viewport={"width": 390, "height": 800})

    def check(path, figures, tagged=4):
        page, complaints, requests = context.new_page(), [], []
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        assert complaints == []
        assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert page.locator("u").count() == 0

        text = page.inner_text("body")
        page.eval_on_selector_all("details", "all => all.forEach(one => one.open = true)")
        widths = page.eval_on_selector_all("figure img", "images => images.map(image => image.naturalWidth)")
        assert len(widths) == page.locator("figcaption").count() == figures
        assert all(widths)
        for link in page.eval_on_selector_all("a", "links => links.map(link => link.href)"):
            assert Path(unquote(urlsplit(link).path)).is_file(), link

        numbers = page.eval_on_selector_all("[data-summary]", TAGGED_NUMBERS)
        assert len(numbers) >= tagged
        for folder, place, shown in numbers:
            keys = [int(key) if key.isdecimal() else key for key in place.split(".")]
            value = reduce(lambda part, key: part[key], keys, read_json(path.parent / folder / "summary.json"))
            if shown.endswith("%"):
                assert float(shown.strip("<>%")) == pytest.approx(100 * value, abs=1 if shown[0] in "<>" else 0.5)
            else:
                assert int(shown.replace(",", "")) == value
        assert "Wei and Ji" in page.inner_text("#methods")
        assert not re.findall(r"[a-z]{2}\.[A-Z][a-z]* ", text), "two sentences run together"
        return text

    yield check
    context.close()


def report(folder, first, second, **settings):
    scop.compare(first, second, names=[LABEL, "_other"], bootstrap=3, **settings).write(folder)
    return folder / "report.html"


def text_of(svg):
    return "\n".join(ElementTree.parse(svg).getroot().itertext())


def test_the_pages_of_the_demo(checked, demo):
    assert "Rescue ratio" in checked(demo / "results/index.html", figures=6)
    assert "agree well" in checked(next(demo.glob("results/replicates/FactorA/*/report.html")), figures=10)
    assert "does not show that two proteins interact" in checked(next(demo.glob("results/cob*/*/report.html")), 11)


@pytest.mark.parametrize(("case", "figures", "plot"), [(REPLICATES, 7, "idr-1"), (PARTNERS, 8, "deciles")])
def test_a_label_shows_as_typed(checked, tmp_path, case, figures, plot):
    text = checked(report(tmp_path, *peak_tables(case, 0)[:2], kind=case.kind), figures)
    assert f"{LABEL} against _other" in text
    assert LABEL in text_of(tmp_path / f"figures/scop-{plot}.svg")
    assert "_other" in text_of(tmp_path / f"figures/scop-{plot.replace('1', '2')}.svg")


def test_unrelated_factors_are_called_unrelated_and_no_empty_file_is_offered(checked, tmp_path):
    text = checked(report(tmp_path, *peak_tables(UNRELATED, 0)[:2], kind="cobinding"), 8)
    assert "Largely unrelated" in text
    assert (tmp_path / "shared.bed").read_text() == ""
    assert "shared.bed" not in text


def test_co_binding_is_a_range_beside_chance(checked, tmp_path):
    text = checked(report(tmp_path, *peak_tables(PARTNERS, 0)[:2], kind="cobinding"), 8)
    summary = read_json(tmp_path / "summary.json")
    chance = summary["counts"]["shared_by_local_chance"]
    assert f"Chance would give about {chance:,.0f}" in text
    for entry in summary["lists"]:
        seen = (summary["counts"]["shared"] - chance) / entry["entries"]
        assert f"from {seen:.0%} (seen) to {entry['cop']:.0%} (estimated)" in text
    assert "true site" not in text.lower()
    assert "noise" not in text.lower()


def test_an_index_opens_on_its_answer_and_groups_like_warnings(checked, tmp_path):
    lists = [write_bed(peak_tables(PARTNERS, 0)[n % 2][n : 150 + n], tmp_path / f"f{n}.bed") for n in range(3)]
    scop_command("compare", *lists, "--kind", "cobinding", "--bootstrap", 0, "-o", tmp_path / "out")
    text = checked(tmp_path / "out/index.html", figures=1)
    assert text.index("Of 3 pairs") < text.index("Warnings")
    assert text.count("is a small list") == 1
    assert "2 more like this" in text


def test_replicates_that_barely_overlap_are_called_poor_though_li_praises_them(checked, tmp_path):
    tables = peak_tables(REPLICATES, 0)[:2]
    padded = [
        pd.concat([table, *(table.assign(start=table["start"] + at, end=table["end"] + at) for at in shifts)])
        for table, shifts in zip(tables, ((10**7, 2 * 10**7), (3 * 10**7, 4 * 10**7)), strict=True)
    ]
    text = checked(report(tmp_path, *padded), 7)
    assert "The replicates agree poorly" in text
    assert "The classic IDR looks better than it should" in text


def test_a_report_leads_with_the_claim_that_can_be_checked(checked, tmp_path):
    text = checked(report(tmp_path, *peak_tables(REPLICATES, 0)[:2]), 7)
    summary = read_json(tmp_path / "summary.json")
    claim = "{selected} peaks are selected, of which a repeat of the experiment should find about {expected_in_repeat}."
    assert text.split("\n")[text.split("\n").index(summary["finding"]["headline"]) + 1].startswith(
        claim.format(**summary["counts"])
    )
    assert f"{summary['selected_at']['0.1']} at 0.1, and {summary['selected_at']['0.2']} at 0.2" in text
    assert "one list alone" in text
    assert "reproducible " not in text.replace("irreproducible", "")
    assert "blacklist" not in text


def test_unrelated_replicates_get_their_files_but_no_recommendation(checked, tmp_path):
    first, second, _ = peak_tables(REPLICATES, 0)
    moved = second["pValue"].rank(ascending=False) > 100
    second.loc[moved, ["start", "end"]] += 10**7
    text = checked(report(tmp_path, first, second), 7)
    assert "they look unrelated" in text
    assert (tmp_path / "selected.narrowPeak").exists()
    assert "Use next" not in text


def test_too_few_peaks_are_a_result(checked, tmp_path):
    first, second, _ = peak_tables(REPLICATES, 0)
    text = checked(report(tmp_path, first, second[:5]), figures=1)
    assert "Too few ranked peaks" in text
    assert "_other has too few entries to fit the model: 5" in text


def test_a_list_that_the_blacklist_emptied_is_not_blamed(checked, tmp_path):
    first, second, _ = peak_tables(REPLICATES, 0)
    (tmp_path / "black.bed").write_text("chr1\t20000\t9000000\n")
    text = checked(report(tmp_path, first, second, blacklist=tmp_path / "black.bed"), figures=1)
    assert "Too few peaks were left after the filters" in text
    assert "The blacklist removed" in text


def test_a_report_on_genes_speaks_of_genes(checked, tmp_path):
    scores, _ = REPLICATES.draw(0)
    ids = [f"gene{n}" for n in range(len(scores))]
    tables = [pd.DataFrame({"gene": ids, "pvalue": np.exp(-2 * column)}).dropna() for column in scores.T]
    text = checked(report(tmp_path, *tables), figures=7)
    assert "genes are selected" in text
    assert "peak" not in text.lower()


def test_several_lists_get_an_index_that_names_the_odd_one_out(checked, replicates, tmp_path):
    stranger = write_bed(peak_tables(UNRELATED, 5)[0], tmp_path / "stranger.bed")
    scop_command("compare", *replicates, stranger, "--names", "a", "b", LABEL, "--bootstrap", 0, "-o", tmp_path / "out")
    assert f"{LABEL} is the odd one out" in checked(tmp_path / "out/index.html", figures=1)
    text = checked(tmp_path / "out/joint/report.html", figures=5)
    assert (
        text.index(f"{LABEL} failed") < text.index("a repeat of the experiment should find") < text.index("Without it")
    )
    assert LABEL in text_of(tmp_path / "out/joint/figures/scop-upset.svg")


def test_joint_pages_of_many_lists_and_of_too_few_peaks(checked, tmp_path):
    tables = replicate_tables(replace(TRIO, loci=800, mu=(-3.3,) * 7), 0)[0]
    scop.combine([*tables, tables[0][:0]], bootstrap=2).write(tmp_path / "many")
    assert "left out of the fit" in checked(tmp_path / "many/report.html", figures=9)
    scop.combine([table[:5] for table in tables[:3]]).write(tmp_path / "few")
    assert "The model was not fitted" in checked(tmp_path / "few/report.html", figures=1)


def test_the_methods_of_an_index_give_each_groups_own_rule():
    lists = peak_tables(REPLICATES, 0)[:2]
    summaries = [
        (label, summary_from_json(scop.compare(*lists, pairing=pairing, bootstrap=0).summary))
        for label, pairing in (("CTCF", "summits"), ("H3K27ac", "domains"))
    ]
    of_factor, of_mark, of_both = re.split(r"(?<=\.) (?=For |Pairs )", comparing_all(summaries))[:3]
    assert of_factor.startswith("For CTCF: peaks were ranked by pValue, cut to 150 bp")
    assert re.match("For H3K27ac: .* joined into domains", of_mark)
    assert of_both.startswith("Pairs of lists were compared")


def test_the_pages_of_a_screen(checked, tmp_path):
    library = write_library(tmp_path, busy=1)
    label = "<u>NF-κB $x^$"
    (library / "partner.narrowPeak").rename(library / f"{label}.narrowPeak")
    scop_command("screen", library / "mine.narrowPeak", "--against", library, "-o", tmp_path / "query")
    text = checked(tmp_path / "query/index.html", figures=0, tagged=0)
    assert f"The highest score with mine: {label} (" in text
    assert "Busy promoters and enhancers" in text
    scop_command("screen", library, "-o", tmp_path / "all")
    assert f"of 3: {label} with mine (" in checked(tmp_path / "all/index.html", figures=1, tagged=0)
    assert label in text_of(tmp_path / "all/figures/scop-pairs.svg")


def test_a_page_is_drawn_from_the_saved_files_alone(tmp_path):
    page = report(tmp_path / "first", *peak_tables(REPLICATES, 0)[:2])
    scop.load(page.parent).write(tmp_path / "again")
    before, after = (path.read_text().splitlines() for path in (page, tmp_path / "again/report.html"))
    assert [line for line in before if "<img" not in line] == [line for line in after if "<img" not in line]
    figures = sorted(path.name for path in page.parent.glob("figures/*"))
    assert len(figures) == 7
    for name in figures:
        (words, points), (words_again, points_again) = (
            drawing(tmp_path / each / "figures" / name) for each in ("first", "again")
        )
        assert words == words_again
        np.testing.assert_allclose(points, points_again, atol=0.01)  # the tables keep six digits


def drawing(svg):
    """A figure's words and bitmaps, and the coordinates of its lines."""
    parts = list(ElementTree.parse(svg).iter())
    bitmaps = [value for part in parts for value in part.attrib.values() if value.startswith("data:")]
    points = [float(number) for part in parts for number in re.findall(r"-?\d+\.?\d*", part.get("d", ""))]
    return [text_of(svg), *bitmaps], points
