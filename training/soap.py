"""Adam in the eigenbasis of Shampoo's preconditioner (the SOAP method of Vyas and others, 2024).

The taps are strongly correlated, which slows plain Adam; the matrices are small enough that the rotations cost nothing.
"""
from collections.abc import Iterable

import torch

MOMENTUM, VARIANCE_MEMORY, BASIS_MEMORY = 0.93, 0.99, 0.99
STEPS_PER_BASIS = 20


class Moments:
    def __init__(self, weight: torch.Tensor) -> None:
        self.weight = weight
        self.mean = torch.zeros_like(weight).view(len(weight), -1)
        self.variance = torch.zeros_like(self.mean)
        self.covariances = [torch.zeros(size, size) for size in self.mean.shape]
        self.bases = [torch.eye(size) for size in self.mean.shape]

    def refresh_bases(self) -> None:
        """One power iteration, with the variances following their directions into the new order."""
        for side, (covariance, basis) in enumerate(zip(self.covariances, self.bases)):
            turned = (covariance + 1e-6 * covariance.trace() / len(basis) * torch.eye(len(basis))) @ basis
            order = torch.argsort((basis * turned).sum(0), descending=True)
            self.variance = self.variance.index_select(side, order)
            self.bases[side] = torch.linalg.qr(turned[:, order])[0]


class Soap:
    def __init__(self, weights: Iterable[torch.Tensor], decay: float) -> None:
        self.moments = [Moments(weight) for weight in weights]
        self.decay = decay
        self.steps = 0

    @torch.no_grad()
    def step(self, rate: float) -> None:
        self.steps += 1
        correction = (1 - VARIANCE_MEMORY ** self.steps) ** 0.5 / (1 - MOMENTUM ** self.steps)
        for moments in self.moments:
            assert moments.weight.grad is not None
            gradient = moments.weight.grad.view(moments.mean.shape)
            moments.covariances[0].lerp_(gradient @ gradient.T, 1 - BASIS_MEMORY)
            moments.covariances[1].lerp_(gradient.T @ gradient, 1 - BASIS_MEMORY)
            if self.steps % STEPS_PER_BASIS == 1 or self.steps < 10:
                moments.refresh_bases()
            left, right = moments.bases
            moments.mean.lerp_(gradient, 1 - MOMENTUM)
            moments.variance.lerp_((left.T @ gradient @ right) ** 2, 1 - VARIANCE_MEMORY)
            direction = (left.T @ moments.mean @ right * correction / (moments.variance.sqrt() + 1e-12)).clamp(-3, 3)
            moments.weight.mul_(1 - rate * self.decay).sub_((left @ direction @ right.T).view_as(moments.weight), alpha=rate)
            moments.weight.grad = None
