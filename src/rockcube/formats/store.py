"""Zarr stores: small ones written at once, and float32 volumes written a slab at a time.

Each slab is one shard, which holds one chunk for each index of the first axis, so separate jobs
never write to one file. Every chunk carries a checksum. A store's own metadata is written last,
so an unfinished one does not open.
"""

import functools
import itertools
import json
import math
import shutil
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import xxhash

from rockcube import __version__
from rockcube.formats.files import FORMAT_KEY, check_version, replacing
from rockcube.formats.shards import ShardWriter, read_checksums, read_parts, shard_size
from rockcube.messages import InputError
from rockcube.quantities import UNITS, Array

if TYPE_CHECKING:
    import zarr

STORE_FORMAT = 1
METADATA = "zarr.json"
_CHUNK_BYTES = 4 << 20

Labelled = tuple[Sequence[str], Array]
"""The names of an array's dimensions, and the array."""


@dataclass(frozen=True)
class Store:
    """Variables that share one `shape`, in shards of `slab_size` along the first axis."""

    path: Path
    shape: tuple[int, ...]
    slab_size: int

    @property
    def slabs(self) -> int:
        return math.ceil(self.shape[0] / self.slab_size)

    def rows(self, slab: int) -> range:
        return range(slab * self.slab_size, min((slab + 1) * self.slab_size, self.shape[0]))

    def shard(self, name: str, slab: int) -> Path:
        return _shard_path(self.path, name, slab, len(self.shape))

    @property
    def row_bytes(self) -> int:
        return 4 * math.prod(self.shape[1:])

    def read(self, name: str, rows: range, columns: range | None = None) -> Array:
        """Consecutive `rows` of the first axis, and optionally `columns` of the second."""
        columns = range(self.shape[1]) if columns is None else columns
        result = np.empty((len(rows), len(columns), *self.shape[2:]), "<f4")
        skipped = columns.start * (self.row_bytes // self.shape[1])
        for slab, members in itertools.groupby(rows, lambda row: row // self.slab_size):
            own = list(members)
            into = result[own[0] - rows.start :][: len(own)]
            shard = self.shard(name, slab)
            if not read_parts(shard, own[0] % self.slab_size, skipped, self.row_bytes, into):
                raise damaged(shard)
        return result

    def inline(self, names: Sequence[str], row: int) -> dict[str, Array]:
        """What lies at one index of the first axis, for each variable."""
        return {name: self.read(name, range(row, row + 1))[0] for name in names}

    def read_traces(self, name: str, rows: Array, columns: Array) -> Array:
        """What lies at each pair of first and second index: (pairs, ...)."""
        pairs = zip(rows, columns, strict=True)
        return np.stack([self.read(name, range(r, r + 1), range(c, c + 1))[0, 0] for r, c in pairs])

    @contextmanager
    def writing(self, names: Sequence[str], slab: int) -> Iterator[dict[str, ShardWriter]]:
        """Give a writer for each variable, to `write` the slab's values to in order."""
        (self.path / METADATA).unlink(missing_ok=True)
        with ExitStack() as stack:
            size = shard_size(len(self.rows(slab)), self.slab_size, self.row_bytes)
            sinks = {n: stack.enter_context(replacing(self.shard(n, slab), size)) for n in names}
            writers = {name: ShardWriter(sink, self.row_bytes) for name, sink in sinks.items()}
            yield writers
            for writer in writers.values():
                writer.close(len(self.rows(slab)), self.slab_size)

    def write(self, volumes: Mapping[str, Array], slab: int) -> None:
        """Write one whole slab of each variable."""
        with self.writing(list(volumes), slab) as writers:
            for name, values in volumes.items():
                writers[name].write(values)


@functools.lru_cache(maxsize=64)  # making a path takes as long as reading an inline
def _shard_path(store: Path, name: str, slab: int, rank: int) -> Path:
    return store / name / ".".join(["c", str(slab)] + ["0"] * (rank - 1))


def finalize_store(
    store: Store,
    variables: Mapping[str, Mapping[str, Any]],
    dimensions: Sequence[str],
    coordinates: Mapping[str, Labelled],
    attributes: Mapping[str, Any] | None = None,
) -> None:
    """Check that every shard is there, then write the metadata that lets the store open.

    `variables` gives each variable's attributes. The store's attribute `checksum` covers their
    values, so that a workflow which watches the metadata notices when those change.
    """
    auxiliary = " ".join(name for name in coordinates if name not in dimensions)
    shared = {"coordinates": auxiliary} if auxiliary else {}
    checksum = xxhash.xxh3_64_hexdigest(b"".join(_check_shards(store, name) for name in variables))
    rest = store.shape[1:]
    with _new_group(store.path, {**(attributes or {}), "checksum": checksum}) as group:
        for name, item in coordinates.items():
            _add_whole(group, name, *item)
        for name, own in variables.items():
            layout = {
                "shape": store.shape,
                "chunks": (1, *rest),
                "shards": (store.slab_size, *rest),
            }
            _add_array(group, name, dimensions, np.dtype("<f4"), {**own, **shared}, **layout)


def write_store(
    path: Path,
    variables: Mapping[str, Labelled],
    coordinates: Mapping[str, Labelled],
    attributes: Mapping[str, Any] | None = None,
) -> None:
    """Write a store that fits in memory at once; its arrays may differ in shape and type."""
    auxiliary = [name for name, (dimensions, _) in coordinates.items() if name not in dimensions]
    shared = {"coordinates": " ".join(auxiliary)} if auxiliary else {}
    with _new_group(path, {**(attributes or {}), **shared}) as group:
        for name, item in {**coordinates, **variables}.items():
            _add_whole(group, name, *item)


def open_store(path: Path) -> "zarr.Group":
    """A finished store, to read. One of a later format is refused."""
    import zarr

    group = zarr.open_group(path, mode="r", zarr_format=3)
    check_version(path, group.metadata.attributes.get(FORMAT_KEY, STORE_FORMAT), STORE_FORMAT)
    return group


def list_variables(path: Path, rank: int) -> dict[str, dict[str, Any]]:
    """The attributes of each array with `rank` dimensions, in the order that they were written."""
    arrays = _arrays(open_store(path))
    return {name: dict(array.attrs) for name, array in arrays.items() if array.ndim == rank}


def read_attributes(path: Path, name: str) -> dict[str, Any]:
    """Those of one array. Opening its store would take as long as exporting a small volume."""
    return json.loads((path / name / METADATA).read_bytes())["attributes"]


def read_store(
    path: Path, names: Sequence[str] | None = None, rows: Any = Ellipsis
) -> dict[str, Array]:
    """Read arrays, all by default; with `rows`, only those indexes of their first axis."""
    arrays = _arrays(open_store(path))
    try:
        return {name: np.asarray(arrays[name][rows]) for name in names or arrays}
    except ValueError as error:  # a checksum does not match
        raise damaged(path) from error


def _arrays(group: "zarr.Group") -> dict[str, Any]:
    found = dict(group.arrays())
    return {name: found[name] for name in group.metadata.attributes.get("order", found)}


def damaged(path: Path) -> InputError:
    return InputError(
        path, "a chunk is missing or damaged", "delete it, and run the workflow again"
    )


def _check_shards(store: Store, name: str) -> bytes:
    """The checksums of a variable's chunks. Shards past its end, from other slabs, are removed."""
    checksums = []
    for slab in range(store.slabs):
        shard, rows = store.shard(name, slab), len(store.rows(slab))
        size = shard_size(rows, store.slab_size, store.row_bytes)
        if not shard.is_file() or shard.stat().st_size != size:
            raise damaged(shard)
        checksums.append(read_checksums(shard, rows, store.row_bytes))
    for shard in list((store.path / name).glob("c.*")):
        if int(shard.name.split(".")[1]) >= store.slabs:
            shard.unlink()
    return b"".join(checksums)


@contextmanager
def _new_group(path: Path, attributes: Mapping[str, Any]) -> Iterator["zarr.Group"]:
    """zarr fills the group in memory; each file then takes its place whole, the group's last."""
    import zarr

    files: dict[str, Any] = {}
    versions = {FORMAT_KEY: STORE_FORMAT, "rockcube_version": __version__}
    group = zarr.create_group(zarr.storage.MemoryStore(files), zarr_format=3)
    yield group
    names = [key.partition("/")[0] for key in files if key.endswith(f"/{METADATA}")]
    group.update_attributes({**attributes, **versions, "order": names})
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Consolidated metadata")  # not yet in the specification
        zarr.consolidate_metadata(group.store)
    (path / METADATA).unlink(missing_ok=True)
    for stale in [file.parent for file in path.glob(f"*/{METADATA}")]:
        if stale.name not in names:
            shutil.rmtree(stale)
    for key in sorted(files, key=METADATA.__eq__):
        with replacing(path / key) as sink:
            sink.write(files[key].as_numpy_array())


def _add_whole(group: "zarr.Group", name: str, dimensions: Sequence[str], values: Array) -> None:
    values = np.asarray(values)
    rows = max(_CHUNK_BYTES // max(values[:1].nbytes, 1), 1) if values.ndim else 1
    chunks = [max(size, 1) for size in values[:rows].shape] if values.ndim else []
    array = _add_array(group, name, dimensions, values.dtype, {}, shape=values.shape, chunks=chunks)
    array[...] = values


def _add_array(
    group: "zarr.Group",
    name: str,
    dimensions: Sequence[str],
    dtype: np.dtype,
    attributes: Mapping[str, Any],
    **layout: Any,
) -> Any:
    from zarr.codecs import Crc32cCodec

    unit = UNITS.get(name) or UNITS.get(name.rpartition("_")[0])  # sw_q10 has the unit of sw
    return group.create_array(
        name,
        dtype=dtype.newbyteorder("<"),
        fill_value=np.nan if dtype.kind == "f" else 0,
        compressors=[Crc32cCodec()],  # noisy floats hardly shrink, so this is the only codec
        chunk_key_encoding={"name": "default", "separator": "."},
        dimension_names=list(dimensions),
        attributes={**({"units": unit} if unit else {}), **attributes},
        config={"write_empty_chunks": True},
        **layout,
    )
