"""What a study is: arms to run on some networks, and figures to draw from the stored runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import altair as alt
import pandas as pd

import datasets
from sourceloc.experiments import Arm

SYNTHETIC = ("er", "ba", "rgg", "rt", "plt")
REAL = ("facebook", "uwan", "wan")
OFFLINE = (*SYNTHETIC, "isp")
POOLED = "all"

PAPER = Arm(gain="size", rule="pairwise")
DEFAULT = Arm()
METHODS = (PAPER, DEFAULT)


def method_name(arm: Arm) -> str:
    """What the view `study_results` calls an arm's method."""
    return f"{arm.gain if arm.mode == 'online' else f'AllStatic {arm.mode}'}, {arm.rule}"


def each_method(*noises: float) -> list[Arm]:
    """The paper's method and the default, at each noise."""
    return [method.but(noise=noise) for noise in noises for method in METHODS]


@dataclass(frozen=True)
class Sample:
    """Instances of a synthetic family, and epidemics for each point on a family and on a real network."""

    name: str
    instances: int
    synthetic_epidemics: int
    real_epidemics: int

    def instances_of(self, network: str) -> int:
        return self.instances if datasets.NETWORKS[network].synthetic else 1

    def epidemics_on(self, network: str) -> int:
        return self.synthetic_epidemics if datasets.NETWORKS[network].synthetic else self.real_epidemics

    @property
    def smaller(self) -> bool:
        return self.name != FULL.name

    def __str__(self) -> str:
        size = (
            f"{self.synthetic_epidemics} epidemics a point, spread over {self.instances} instances of each "
            f"synthetic family, and {self.real_epidemics} on each real network"
        )
        return f"A smaller sample, so figures are rough: {size}." if self.smaller else f"Full sample: {size}."


FULL = Sample("full", instances=10, synthetic_epidemics=100, real_epidemics=100)
QUICK = Sample("quick", instances=2, synthetic_epidemics=10, real_epidemics=3)


@dataclass(frozen=True)
class Scope:
    """The stored results that figures are drawn from: one study and sample, on one network or pooled."""

    study: str
    sample: str
    network: str = POOLED

    @property
    def sql(self) -> str:
        return f"study = '{self.study}' AND sample = '{self.sample}'"


@dataclass(frozen=True)
class Figure:
    """A query, and how to chart its rows."""

    name: str
    title: str
    sql: str
    draw: Callable[..., alt.Chart | alt.LayerChart]

    def chart(self, data: pd.DataFrame, subtitle: str | None = None) -> alt.Chart | alt.LayerChart:
        return self.draw(data, title=self.title, subtitle=subtitle)


@dataclass(frozen=True)
class Study:
    """Each of the `arms` runs on each of the `networks`.

    `describes` asks for the networks' statistics, and `dmd` for their approximate DMD as well.
    `pools` says that the figures pool the networks, unless their scope names one.
    A study whose searches are slow takes one epidemic in `thinning` of a sample.
    """

    title: str
    description: str
    networks: tuple[str, ...]
    figures: Callable[[Scope], list[Figure]]
    summary: Callable[[Scope], str]
    arms: Sequence[Arm] = ()
    describes: bool = False
    dmd: bool = False
    pools: bool = False
    thinning: int = 1

    def part_of(self, sample: Sample) -> Sample:
        """As much of the `sample` as this study takes."""
        return replace(
            sample,
            synthetic_epidemics=max(sample.instances, sample.synthetic_epidemics // self.thinning),
            real_epidemics=max(1, sample.real_epidemics // self.thinning),
        )
