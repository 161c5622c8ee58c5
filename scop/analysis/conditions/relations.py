"""A table of counts to the record of how its samples relate."""

from collections.abc import Sequence

import numpy as np

from scop.model.conditions.relations import closer_to_other_groups, likeness
from scop.model.ranks import Ints
from scop.records.counts import FEWEST_SITES_TO_RELATE, CountedSample, Misplaced, Relations

_DIGITS = 3


def relate(assay: str, samples: list[CountedSample], counts: Ints, fragments: Sequence[int]) -> Relations:
    """`counts` has a column for each sample, and `fragments` gives all that each has, in sites or not."""
    relations = Relations(assay=assay, sites=len(counts), samples=samples)
    if len(samples) < 2 or len(counts) < FEWEST_SITES_TO_RELATE:
        return relations
    found = likeness(counts, np.maximum(fragments, 1.0))
    relations.distances = found.distances.round(_DIGITS).tolist()
    relations.correlations = [
        [None if np.isnan(value) else value for value in row] for row in found.correlations.round(_DIGITS).tolist()
    ]
    relations.components = found.components.round(_DIGITS).tolist()
    relations.explained = found.explained.round(_DIGITS).tolist()
    relations.misplaced = [
        Misplaced(samples[i].name, samples[i].group, group, round(own, _DIGITS), round(other, _DIGITS))
        for i, group, own, other in closer_to_other_groups(found.distances, samples)
    ]
    return relations
