"""The keys of the three networks."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from rockcube.config.base import Section

Target = Literal["p_impedance", "s_impedance", "density", "vp", "vs", "porosity", "vshale", "sw"]
Widths = Annotated[
    tuple[Annotated[int, Field(ge=1, le=2048)], ...], Field(min_length=1, max_length=10)
]


def _as_list(value: Any) -> Any:
    return value if value is None or isinstance(value, list | tuple) else [value]


def _distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


class Training(Section):
    epochs: int = Field(20, ge=1, le=10_000)
    """The longest that training may take; it stops sooner once validation no longer improves."""
    seed: int = Field(0, ge=0, lt=2**32)
    """The same seed gives the same network."""
    folds: int = Field(3, ge=0, le=200)
    """With no blind well, it is scored by up to so many more trainings, each without some wells."""


class Mdn(Training):
    inputs: Literal["seis2rock", "impedances"] = "seis2rock"
    """Seis2Rock's estimates with their backgrounds, or the paper's P and S impedance."""
    kernels: int = Field(10, ge=1, le=64)
    """How many Gaussians make up the density."""
    hidden: Annotated[Widths | None, BeforeValidator(_as_list)] = None
    """The units in each hidden layer; left out, [64, 64], or the paper's [27] for impedances."""


class Dnn(Training):
    targets: Annotated[tuple[Target, ...], BeforeValidator(_as_list), AfterValidator(_distinct)] = (
        Field(("p_impedance", "s_impedance", "porosity"), min_length=1)
    )
    """The logs to predict. Each gets its own attributes and its own network."""
    hidden: Annotated[Widths, BeforeValidator(_as_list)] = (20, 20, 20)
    """The nodes in each hidden layer."""
    search: bool = False
    """Also try a layer more and fewer, and half and twice the nodes; validation picks the best."""
    train_on: Literal["catalog", "wells"] = "catalog"
    """`wells` trains on the real gathers at the wells alone, for comparison."""


class Unet(Training):
    size: Literal["light", "paper"] = "light"
    """`paper` is the full ResNet-18 on 32 samples by 32 angles, and wants a GPU."""
    background: bool = True
    """Whether the background is an input."""
    fine_tune: bool = True
    """After the catalog, train on the real gathers at the wells."""
