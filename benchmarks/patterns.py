"""`scop patterns`: what it predicts at unseen loci beside simpler rules, how stable it is, and what it costs."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment
from scipy.special import expit
from scipy.stats import rankdata

from benchmarks.common import DATA, SCOP, against, measure, print_table, scratch
from scop.api.patterns import patterns
from scop.model.patterns.fitting import choose_number, fit_patterns
from scop.model.patterns.mixture import Mixture
from scop.model.patterns.states import ABSENT, THIRDS, States, StateTable, indicators, states_of
from scop.model.ranks import Flags, Floats
from scop.simulate.patterns import PatternCase, Planted

LIBRARY = DATA / "gm12878-peaks"
PARTNERS = [("USF1", "USF2"), ("MEF2A", "MEF2C"), ("NFYA", "NFYB"), ("TAF1", "TBP")]
_ODD = [f"chr{n}" for n in range(1, 23, 2)]
_EVEN = [f"chr{n}" for n in range(2, 23, 2)]
_SEEDS = 20


class Areas(NamedTuple):
    """Under the ROC curve, as medians over the hidden factors."""

    patterns: float
    best_partner: float
    other_factors: float  # by how many of them hold the locus


def by_chromosomes(loci: pd.DataFrame) -> tuple[States, States]:
    """The states of the shared loci on the odd chromosomes, and on the even."""
    halves = (loci[loci["chrom"].isin(names)].filter(regex=r"^score_").to_numpy() for names in (_ODD, _EVEN))
    odd, even = (_shared(states_of(scores)) for scores in halves)
    return odd, even


def _shared(states: States) -> States:
    return states[(states != ABSENT).sum(axis=1) > 1]


def fitted(states: States) -> Mixture:
    table = StateTable.of(states)
    return fit_patterns(table, choose_number(table).patterns).mixture


def hidden_factors(mixture: Mixture, unseen: States) -> Areas:
    """Hide each list in turn, where two others hold the locus: elsewhere, being shared would give it away."""
    areas = []
    for j in range(unseen.shape[1]):
        others = unseen.copy()
        others[:, j] = ABSENT
        asked = (others != ABSENT).sum(axis=1) > 1
        others, holds = others[asked], unseen[asked, j] != ABSENT
        # The posterior takes list j for absent. Dividing by the chance of that leaves it unknown.
        weights = mixture.posterior(indicators(others))[0] / expit(-mixture.log_odds[:, j])
        predicted = weights @ expit(mixture.log_odds[:, j]) / weights.sum(axis=1)
        # The rival is picked with hindsight, and may foretell the list by its absence.
        strengths = np.where(others == ABSENT, 0, THIRDS + 1 - others)
        partner = max(abs(_area(strength, holds) - 0.5) + 0.5 for strength in strengths.T)
        areas.append([_area(predicted, holds), partner, _area((others != ABSENT).sum(axis=1), holds)])
    return Areas(*np.median(areas, axis=0))


def _area(prediction: Floats, truth: Flags) -> float:
    return float((rankdata(prediction)[truth].mean() - (truth.sum() + 1) / 2) / (~truth).sum())


def likeness(first: Floats, second: Floats) -> Floats:
    """The correlations of two sets of patterns × lists, matched one to one. A pattern left over has none."""
    correlation = np.corrcoef(first, second)[: len(first), len(first) :]
    return correlation[linear_sum_assignment(correlation, maximize=True)]


def shares(mixture: Mixture, states: States) -> Floats:
    """Patterns × lists, as in patterns.tsv."""
    pattern = mixture.posterior(indicators(states))[0].argmax(axis=1)
    return pd.DataFrame(states != ABSENT).groupby(pattern).mean().to_numpy()


def planted_at_random(rng: np.random.Generator) -> PatternCase:
    """Two to ten patterns of 5,000 down to 400 sites. Each has two lists of its own, and half have any third."""
    count = int(rng.integers(2, 11))
    lists = 2 * count + 4
    planted = [
        Planted(int(sites), [2 * k, 2 * k + 1, *rng.integers(lists, size=k % 2).tolist()])
        for k, sites in enumerate(np.geomspace(5000, 400, count))
    ]
    return PatternCase(lists, planted)


def _simulated() -> Iterator[list[object]]:
    right_number, right_sites, one = 0, [], 0
    for rng in map(np.random.default_rng, range(_SEEDS)):
        case = planted_at_random(rng)
        scores, truth = case.draw(rng)
        states, truth = _shared(states_of(scores)), truth[(~np.isnan(scores)).sum(axis=1) > 1]
        mixture = fitted(states)
        both = pd.crosstab(truth, mixture.posterior(indicators(states))[0].argmax(axis=1)).to_numpy()
        right_number += len(mixture) == len(case.planted)
        right_sites.append(both[linear_sum_assignment(both, maximize=True)].sum() / len(truth))

        independent = PatternCase(int(rng.integers(3, 21)), [Planted(20_000, [])], stray_chance=rng.uniform(0.05, 0.5))
        one += choose_number(StateTable.of(_shared(states_of(independent.draw(rng)[0])))).patterns == 1
    yield ["planted patterns: their number is found", f"{right_number} of {_SEEDS}"]
    yield ["sites given their planted pattern, at worst", f"{min(right_sites):.1%}"]
    yield ["independent factors: one pattern", f"{one} of {_SEEDS}"]


def _unseen(loci: pd.DataFrame) -> None:
    odd, even = by_chromosomes(loci)
    of_odd, of_even = fitted(odd), fitted(even)
    rows = []
    for name, mixture, unseen in (("odd", of_odd, even), ("even", of_even, odd)):
        areas = hidden_factors(mixture, unseen)
        area, lead = against(areas.patterns, ".3f", least=0.8), areas.patterns - areas.best_partner
        rivals = f"{areas.best_partner:.3f}", against(lead, ".3f", least=0.05), f"{areas.other_factors:.3f}"
        rows.append([name, len(mixture), area, *rivals])
    header = ["chromosomes fitted", "patterns", "area", "best single partner", "lead", "number of other factors"]
    print_table("A hidden factor on the other chromosomes", header, rows)
    matched = np.sort(likeness(shares(of_odd, odd), shares(of_even, even)))[::-1]
    print_table("Odd against even chromosomes", ["correlations of matched patterns"], [[np.round(matched, 2).tolist()]])


def _partners(table: pd.DataFrame) -> Iterator[list[object]]:
    for pair in PARTNERS:
        places = table.iloc[:, 2:].rank(axis=1, ascending=False)[list(pair)].max(axis=1)
        best = table.loc[places.idxmin()]
        held = ", ".join(f"{best[name]:.0%}" for name in pair)
        yield [" with ".join(pair), f"{best['loci']:,.0f}", held, f"{places.min():.0f}"]


def write_tenfold(folder: Path) -> Path:
    """Ten times the peaks of each list, drawn from eleven copies of the genome so that the copies differ."""
    folder.mkdir()
    rng = np.random.default_rng(0)
    for path in sorted(LIBRARY.glob("*.gz")):
        peaks = pd.read_csv(path, sep="\t", header=None)
        copies = pd.concat(peaks.assign(copy=peaks[0] + f"_{copy}") for copy in range(11))
        copies[0] = copies.pop("copy")
        copies.sample(10 * len(peaks), random_state=rng).to_csv(folder / path.stem, sep="\t", header=False, index=False)
    return folder


def _costs(folder: Path) -> Iterator[list[object]]:
    once = measure(SCOP, "patterns", LIBRARY, "-o", folder / "once")
    yield ["20 lists", against(once.seconds, ".1f", most=60), "1", against(once.megabytes, ".0f", most=1000)]
    more = measure(SCOP, "patterns", write_tenfold(folder / "tenfold"), "-o", folder / "more")
    ratio = against(more.seconds / once.seconds, ".1f", most=12)
    yield ["ten times the peaks", f"{more.seconds:.1f}", ratio, f"{more.megabytes:.0f}"]


def main() -> None:
    print_table("Patterns in simulated lists", ["check", "result"], _simulated())
    if not LIBRARY.is_dir():
        print(f"Skipping the patterns of real lists: SCOP_TEST_DATA ({DATA}) has no gm12878-peaks.")
        return
    result = patterns(LIBRARY)
    header = ["partners", "sites of their pattern", "shares held", "both among its top"]
    print_table("Known partners in 20 lists", header, _partners(result.patterns))
    _unseen(result.loci)
    with scratch() as name:
        print_table("The cost of patterns", ["work", "seconds", "ratio", "MB of memory"], _costs(Path(name)))
