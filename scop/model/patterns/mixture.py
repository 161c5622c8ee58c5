"""A mixture of patterns over the loci that two lists or more hold, and one step of its EM algorithm."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit, logit

from scop.model.patterns.states import THIRDS, StateTable
from scop.model.ranks import Floats

_PSEUDOCOUNT = 0.25  # for each of a list's four states
_LONGEST_STEP = 1.0  # in log odds


@dataclass(frozen=True)
class Mixture:
    """Within a pattern the lists are independent, but for the condition that two or more hold the locus."""

    shares: Floats  # of the shared loci, by pattern
    log_odds: Floats  # patterns × lists: that the list holds a locus, before the condition
    thirds: Floats  # patterns × lists × 3: the chance of each third, where the list holds the locus

    def __len__(self) -> int:
        return len(self.shares)

    def posterior(self, rows: csr_array) -> tuple[Floats, Floats]:
        """The chance of each pattern for each row, and each row's log likelihood."""
        joint = self._log_joint(rows)
        top = joint.max(axis=0)
        joint -= top
        np.exp(joint, out=joint)
        total = joint.sum(axis=0)
        joint /= total
        return joint.T, top + np.log(total)

    def without(self, k: int) -> Self:
        shares, log_odds, thirds = (np.delete(each, k, axis=0) for each in (self.shares, self.log_odds, self.thirds))
        return type(self)(shares / shares.sum(), log_odds, thirds)

    @classmethod
    def estimated(cls, table: StateTable, posterior: Floats, log_odds: Floats | None = None) -> Self:
        """The M step. The odds have no closed form, so they move one step on from `log_odds`, the last ones."""
        weights = posterior * table.counts[:, None]
        loci = weights.sum(axis=0) + (THIRDS + 1) * _PSEUDOCOUNT
        in_third = (table.rows.T @ weights).T.reshape(len(loci), table.lists, THIRDS) + _PSEUDOCOUNT
        in_list = in_third.sum(axis=2)
        held = in_list / loci[:, None]
        log_odds = _newton_step(logit(held) if log_odds is None else log_odds, held)
        return cls(loci / loci.sum(), log_odds, in_third / in_list[..., None])

    def _log_joint(self, rows: csr_array) -> Floats:
        """Patterns × rows. A row's chance is the product of the odds of its states, over a constant."""
        of_state = (self.log_odds[..., None] + np.log(self.thirds)).reshape(len(self), -1)
        constant = np.logaddexp(0, self.log_odds).sum(axis=1) + np.log(_chance_shared(self.log_odds))
        joint = np.ascontiguousarray((rows @ of_state.T).T)
        joint += (np.log(self.shares) - constant)[:, None]
        return joint


def _chance_shared(log_odds: Floats) -> Floats:
    """For each pattern, the chance that two lists or more hold a locus."""
    log_none = -np.logaddexp(0, log_odds).sum(axis=1)
    return -np.expm1(log_none) - np.exp(log_none[:, None] + log_odds).sum(axis=1)


def _newton_step(log_odds: Floats, held: Floats) -> Floats:
    """Move towards the odds at which each list holds the share `held` of each pattern's shared loci."""
    p, shared = expit(log_odds), _chance_shared(log_odds)[:, None]
    log_absent = -np.logaddexp(0, log_odds)
    another_holds = -np.expm1(log_absent.sum(axis=1, keepdims=True) - log_absent)
    expected = p * another_holds / shared
    covariance = (p / shared)[:, :, None] * p[:, None, :] - expected[:, :, None] * expected[:, None, :]
    diagonal = np.arange(p.shape[1])
    covariance[:, diagonal, diagonal] = expected * (1 - expected)
    step = np.linalg.solve(covariance, (held - expected)[..., None])[..., 0]
    return log_odds + step / np.maximum(np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
