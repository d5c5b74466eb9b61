import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from rockcube.reservoir.perceptron import Perceptron, Windows, train_perceptron


def test_the_perceptron_learns_a_product_which_no_line_can():
    inputs = np.random.default_rng(0).uniform(-1, 1, (2, 4000)).astype("f4")
    wanted = inputs.prod(axis=0)
    network = train_perceptron(inputs, 1, lambda found, rows: found - wanted[rows], 400)
    assert np.std(network(inputs) - wanted) < 0.1 * wanted.std()


@settings(max_examples=15, deadline=None)
@given(
    st.integers(0, 1000), st.integers(16, 700), st.lists(st.integers(1, 70), min_size=4, max_size=4)
)
def test_the_compiled_loop_gives_the_matrix_products(seed, samples, sizes):
    rng, traces = np.random.default_rng(seed), 9000 // samples + 1
    shapes = [*zip(sizes[1:], sizes, strict=False), *((size, 1) for size in sizes[1:])]
    network = Perceptron([rng.standard_normal(shape, "f4") / 4 for shape in shapes])
    curves = rng.standard_normal((5, traces, samples + 6), "f4")
    taps = np.column_stack([rng.integers(5, size=sizes[0]), rng.integers(7, size=sizes[0])])
    windows = Windows(curves, taps, samples)
    found = network.slide(windows)
    np.testing.assert_allclose(found.reshape(sizes[-1], -1), network(windows.features()), atol=1e-4)
    # Nor does a trace's answer depend on its place in the block.
    np.testing.assert_array_equal(
        network.slide(Windows(curves[:, ::-1].copy(), taps, samples))[:, ::-1], found
    )
