"""The Laplacian pyramid, whose q residual filters are common to all the redundant constructions."""

from __future__ import annotations

from ..algebra import Polynomial
from ..model import Dilation
from .lowpasses import Lowpasses


def residual_filters(h: Polynomial, g: Polynomial, dilation: Dilation) -> list[Polynomial]:
    """The filters whose polyphase rows are those of Id − G*·H, for the masks h and g."""
    return [
        Polynomial.monomial([-x for x in nu]) - dilation.upsample(part.conj() * dilation.q) * h
        for nu, part in zip(dilation.cosets, dilation.polyphase(g), strict=True)
    ]


def extended_pyramid(
    lowpasses: Lowpasses, analysis_factors: list[Polynomial], synthesis_factors: list[Polynomial]
) -> tuple[list[Polynomial], list[Polynomial]]:
    """The rows H, a_j·H, Id − G*·H and G, s_j·G, Id − H*·G. They reconstruct when Σ a_j·conj(s_j) = 1 − H·G*.

    This is Theorem 3.2 of Hur and Kim, with a_j = conj(l_j) and s_j = conj(k_j).
    """
    dilation = lowpasses.dilation

    def side(h: Polynomial, g: Polynomial, factors: list[Polynomial]) -> list[Polynomial]:
        lowpass = h * dilation.root_q
        extra = [dilation.upsample(factor) * lowpass for factor in factors]
        return [lowpass, *extra, *map(lowpasses.trim, residual_filters(h, g, dilation))]

    analysis = side(lowpasses.h, lowpasses.g, analysis_factors)
    same = lowpasses.h == lowpasses.g and analysis_factors == synthesis_factors
    synthesis = analysis if same else side(lowpasses.g, lowpasses.h, synthesis_factors)
    channels = [(a, s) for a, s in zip(analysis, synthesis, strict=True) if a and s]
    return [a for a, _ in channels], [s for _, s in channels]
