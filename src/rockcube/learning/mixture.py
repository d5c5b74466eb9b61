"""Mixtures of Gaussians with diagonal covariances, one for each of many samples."""

import math
from dataclasses import dataclass

import torch
from torch import Tensor

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
_FARTHEST = 8.0  # standard deviations; far beyond them a density is denormal, and slow
_HALVINGS, _MODE_STEPS = 9, 3


@dataclass(frozen=True)
class Mixture:
    """Samples run along the last axis, which makes the sums over kernels fast."""

    log_weights: Tensor
    """(kernels, samples)."""
    means: Tensor
    """(properties, kernels, samples)."""
    spreads: Tensor
    """Standard deviations, likewise."""

    @property
    def weights(self) -> Tensor:
        return self.log_weights.clamp(min=-30).exp()

    def log_density(self, values: Tensor) -> Tensor:
        """The joint density at (properties, samples), or of one sample at (properties, points)."""
        scores = (values[:, None] - self.means) / self.spreads
        kernels = (scores.square() / 2 + self.spreads.log() + _LOG_ROOT_TWO_PI).sum(0)
        terms = self.log_weights - kernels
        return terms.maximum(terms.amax(0).detach() - 30).logsumexp(0)

    def marginal(self, values: Tensor) -> Tensor:
        """Each property's own density, at values shaped as for `log_density`."""
        return self._heights(values).sum(1)

    def mean(self) -> Tensor:
        """(properties, samples), as are the statistics below."""
        return (self.weights * self.means).sum(1)

    def std(self) -> Tensor:
        between = (self.means - self.mean()[:, None]).square()
        return (self.weights * (between + self.spreads.square())).sum(1).sqrt()

    def quantile(self, share: float) -> Tensor:
        """By bisection between Cantelli's bounds, and a straight line over the last interval."""
        mean, std, weights = self.mean(), self.std(), self.weights
        sharpness = 1 / (math.sqrt(2) * self.spreads)

        def excess(values: Tensor) -> Tensor:
            scores = (values[:, None] - self.means).mul_(sharpness).clamp_(-4, 4)
            return scores.erf_().mul_(weights).sum(1) - (2 * share - 1)

        odds = math.sqrt(share / (1 - share))
        low, width = mean - std / odds, std * (odds + 1 / odds)
        for _ in range(_HALVINGS):
            width = width / 2
            low = low + width * (excess(low + width) < 0)
        below, above = excess(low), excess(low + width)
        return low + width * (below / (below - above).clamp(max=-1e-12)).clamp(0, 1)

    def mode(self) -> Tensor:
        """The peak of each property's own density: the best kernel's mean, then moved uphill."""
        heights = torch.stack([self.marginal(centres) for centres in self.means.unbind(1)], 1)
        peak = self.means.gather(1, heights.max(1, keepdim=True).indices)[:, 0]
        for _ in range(_MODE_STEPS):
            pulls = self._heights(peak) / self.spreads.square()
            peak = (pulls * self.means).sum(1) / pulls.sum(1)
        return peak

    def widened(self, factors: Tensor) -> "Mixture":
        """Stretched about its mean by a factor for each property."""
        mean, factors = self.mean()[:, None], factors[:, None, None]
        return Mixture(
            self.log_weights, mean + factors * (self.means - mean), factors * self.spreads
        )

    def _heights(self, values: Tensor) -> Tensor:
        scores = ((values[:, None] - self.means) / self.spreads).clamp(-_FARTHEST, _FARTHEST)
        return (-scores.square() / 2 - _LOG_ROOT_TWO_PI).exp() * self.weights / self.spreads
