"""Time the MDN's prediction on one core, for the default network and for the paper's."""

import time

import numpy as np
import torch

from rockcube.config.learning import Mdn
from rockcube.learning import mdn
from rockcube.learning.examples import Examples
from rockcube.learning.network import offsets_around

TRACES, SAMPLES = 4000, 250
PERIOD = 11  # samples: a 20 Hz wavelet at 4 ms


def make_examples(channels: int, traces: int) -> Examples:
    rng = np.random.default_rng(traces)
    rock = rng.uniform(0, 1, (traces, 3, SAMPLES)).astype(np.float32)
    inputs = rock[:, np.arange(channels) % 3] + rng.normal(0, 0.1, (traces, channels, SAMPLES))
    return Examples(inputs.astype(np.float32), rock)


def main() -> None:
    torch.set_num_threads(1)
    for kind, channels, offsets in (
        ("seis2rock", 6, offsets_around(PERIOD)),
        ("impedances", 2, [0]),
    ):
        examples = (make_examples(channels, traces) for traces in (100, 10))
        network = mdn.train(*examples, Mdn(inputs=kind, epochs=2), offsets)
        inputs = make_examples(channels, TRACES).inputs
        for label, statistics in (
            ("mean and standard deviation", ("", "_std")),
            ("with MAP, q10 and q90 too", tuple(mdn.STATISTICS)),
        ):
            wall, processor = time.perf_counter(), time.process_time()
            mdn.predict(network, inputs, statistics)
            wall, processor = time.perf_counter() - wall, time.process_time() - processor
            millions = TRACES * SAMPLES / 1e6
            print(
                f"inputs: {kind}, {label}: {millions / wall:.2f} million samples a second "
                f"({millions / processor:.2f} by processor time)"
            )


if __name__ == "__main__":
    main()
