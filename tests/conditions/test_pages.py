"""The section on how samples relate, for studies of any size."""

from xml.etree import ElementTree

import numpy as np
import pytest

from scop.analysis.conditions.relations import relate
from scop.records.counts import CountedSample, StudyCounts
from scop.report.pages.relations import relations_section

LABEL = "_<u>NF-κB</u> $x^$"


def section_of(counts, folder):
    samples = [CountedSample(f"s{i}", f"g{i // 2}") for i in range(counts.shape[1])]
    relations = relate("tf", samples, counts, [1000] * len(samples))
    (section,) = relations_section(StudyCounts([relations]), {each.group: LABEL for each in samples}, folder)
    return section


@pytest.mark.parametrize(
    ("sites", "samples", "words"),
    [(0, 2, "no sites to count at"), (49, 2, "takes at least 50"), (60, 1, "only one sample")],
)
def test_too_little_to_compare_is_said_and_not_drawn(sites, samples, words, tmp_path):
    section = section_of(np.ones((sites, samples), dtype=int), tmp_path)
    assert words in " ".join(section.sentences)
    assert section.pictures == []


def test_samples_with_no_reads_at_any_site_are_drawn_and_labels_stay_text(tmp_path):
    section = section_of(np.zeros((60, 2), dtype=int), tmp_path)
    assert "The median distance is 0.00 between replicates." in section.sentences
    assert LABEL in "".join(ElementTree.parse(tmp_path / "figures/scop-components-tf.svg").getroot().itertext())


def test_the_figures_of_a_large_study_stay_small(tmp_path):
    section = section_of(np.random.default_rng(0).poisson(30, (60, 100)), tmp_path)
    assert len(section.pictures) == 3
    assert sum(len(picture.data) for picture in section.pictures) < 1_000_000
