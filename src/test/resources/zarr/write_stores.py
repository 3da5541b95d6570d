"""Writes the Zarr stores of the tests into a folder. ZarrStores.java says what they hold.

Zarr 2 is written by the zarr library. Debian's is older than Zarr 3, so those stores are laid out
here, by the specification, with the library's compressors.
"""
import base64
import itertools
import json
import struct
import sys
from pathlib import Path

import numcodecs
import numpy as np
import zarr

OUT = Path(sys.argv[1])
BYTES = {"name": "bytes", "configuration": {"endian": "little"}}
CRC = {"name": "crc32c"}
ZSTD = {"name": "zstd", "configuration": {"level": 1, "checksum": False}}


def crc32c(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ (0x82F63B78 & -(crc & 1))
    return struct.pack("<I", crc ^ 0xFFFFFFFF)


def blocks(values, shape, fill):
    counts = [-(-length // step) for length, step in zip(values.shape, shape)]
    for index in itertools.product(*map(range, counts)):
        part = values[tuple(slice(i * step, (i + 1) * step) for i, step in zip(index, shape))]
        block = np.full(shape, fill, values.dtype)
        block[tuple(map(slice, part.shape))] = part
        yield index, block


def encode(data, codecs, fill):
    for codec in codecs:
        name, settings = codec["name"], codec.get("configuration", {})
        if name == "transpose":
            data = data.transpose(settings["order"])
        elif name == "bytes":
            data = data.astype(data.dtype.newbyteorder(settings["endian"])).tobytes()
        elif name == "crc32c":
            data += crc32c(data)
        elif name == "sharding_indexed":
            data = shard(data, settings, fill)
        else:
            data = bytes(numcodecs.get_codec({"id": name}).encode(data))
    return data


def shard(values, settings, fill):
    chunks = [block for _, block in blocks(values, settings["chunk_shape"], fill)]
    first = settings["index_location"] == "start"
    index, body = b"", b""
    for chunk in chunks:
        if np.isnan(chunk).all():
            index += b"\xff" * 16
        else:
            data = encode(chunk, settings["codecs"], fill)
            index += struct.pack("<QQ", len(body) + first * (16 * len(chunks) + 4), len(data))
            body += data
    index += crc32c(index)
    return index + body if first else body + index


def sharded(shape, location):
    settings = {"chunk_shape": shape, "codecs": [BYTES, ZSTD], "index_codecs": [BYTES, CRC]}
    return [{"name": "sharding_indexed", "configuration": settings | {"index_location": location}}]


def array3(store, name, values, dimensions, chunks, codecs, attributes=None, keys="default"):
    fill = np.nan if values.dtype.kind == "f" else 0
    metadata = {
        "zarr_format": 3,
        "node_type": "array",
        "shape": values.shape,
        "data_type": values.dtype.name,
        "chunk_grid": {"name": "regular", "configuration": {"chunk_shape": chunks}},
        "chunk_key_encoding": {"name": keys},
        "fill_value": "NaN" if fill else 0,
        "codecs": codecs,
        "dimension_names": dimensions,
        "attributes": attributes or {},
    }
    (store / name).mkdir(parents=True)
    (store / name / "zarr.json").write_text(json.dumps(metadata))
    for index, block in blocks(values, chunks, fill):
        numbers = [str(i) for i in index]
        path = store / name / ("/".join(["c", *numbers]) if keys == "default" else ".".join(numbers))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(encode(block, codecs, fill))
    return metadata


def group3(store, listed=None):
    metadata = {"zarr_format": 3, "node_type": "group"}
    if listed:
        metadata["consolidated_metadata"] = {"kind": "inline", "metadata": listed}
    (store / "zarr.json").write_text(json.dumps(metadata))


def encodings():
    k = np.arange(3 * 70 * 301, dtype=np.int64)
    values = np.where(k % 9001 < 700, 5, k % 9001 * (k % 9001) % 10007 % 120).reshape(3, 70, 301)
    group = zarr.open_group(str(OUT / "encodings2.zarr"), "w")

    def add(name, dtype="<f4", chunks=(2, 64, 256), **options):
        array = group.array(name, values.astype(dtype), chunks=chunks, **options)
        array.attrs["_ARRAY_DIMENSIONS"] = ["a", "b", "c"]

    for name, shuffle in itertools.product(numcodecs.blosc.list_compressors(), range(3)):
        add(f"blosc_{name}_{shuffle}", compressor=numcodecs.Blosc(name, 9, shuffle))
        add(f"blosc_{name}_{shuffle}_odd", "<i2", (3, 69, 301), compressor=numcodecs.Blosc(name, 5, shuffle, 4000))
    add("blosc_stored", compressor=numcodecs.Blosc(clevel=0))
    for name in ["zlib", "gzip", "zstd", "lz4", "bz2"]:
        add(name, compressor=numcodecs.get_codec({"id": name}))
    for dtype in ["|i1", "|u1", ">i2", "<u2", "<i4", ">u4", "<i8", "<u8", "<f2", ">f4", "<f8"]:
        add("type_" + dtype[1:], dtype, compressor=None)
    add("fortran", order="F")
    add("nested", dimension_separator="/")
    add("shuffled", filters=[numcodecs.Shuffle(4)], compressor=numcodecs.Zlib())
    add("unknown", filters=[numcodecs.Delta("<f4")])

    store = OUT / "encodings3.zarr"
    big = {"name": "bytes", "configuration": {"endian": "big"}}
    chains = {
        "gzip": [big, {"name": "gzip"}],
        "blosc": [BYTES, {"name": "blosc"}],
        "checksum": [BYTES, ZSTD, CRC],
        "transposed": [{"name": "transpose", "configuration": {"order": [2, 0, 1]}}, BYTES],
        "index_last": sharded([1, 32, 64], "end"),
        "index_first": sharded([2, 16, 128], "start"),
    }
    for name, codecs in chains.items():
        array3(store, name, values.astype("f4"), ["a", "b", "c"], [2, 64, 256], codecs)
    array3(store, "old_keys", values.astype("u2"), ["a", "b", "c"], [2, 64, 256], [BYTES], keys="v2")
    group3(store)


def ocean():
    hours = np.arange(8) * 6
    elevations = np.array([-200, -50, -10, 0], "f4")
    lats, lons = np.arange(-40, 40.1, 1, "f4"), np.arange(-180, 180, 1, "f4")
    hour, z, lat, lon = np.meshgrid(hours, elevations, lats, lons, indexing="ij")
    land = (lat >= 24) & (lon >= 12) & (lon < 76)
    east = np.where(land, np.nan, lat / 200 + hour / 1000 + z / 2000).astype("f4")
    north = np.where(land, np.nan, np.cos(np.radians(lon)) / 10 + np.sin(np.radians(lon)) / 20).astype("f4")
    axes = ["time", "elevation", "latitude", "longitude"]
    arrays = {
        "time": (hours, ["time"], {"units": "hours since 2024-03-01"}),
        "elevation": (elevations, ["elevation"], {"units": "m", "positive": "up"}),
        "latitude": (lats, ["latitude"], {"units": "degrees_north"}),
        "longitude": (lons, ["longitude"], {"units": "degrees_east"}),
        "uo": (east, axes, {"units": "m s-1"}),
        "vo": (north, axes, {"units": "m s-1"}),
        "thetao": (east + 15, axes, {"units": "degrees_C"}),
    }
    for store, chunks in [("ocean2", (1, 1, 32, 64)), ("series2", (8, 1, 16, 16)), ("unlisted2", (8, 4, 32, 64))]:
        group = zarr.open_group(str(OUT / f"{store}.zarr"), "w")
        for name, (values, dimensions, attributes) in arrays.items():
            options = {}
            if values.ndim == 4:
                values = np.nan_to_num(values, nan=1e20)
                options = {"chunks": chunks, "fill_value": 1e20, "write_empty_chunks": False}
            group.array(name, values, **options).attrs.update(attributes, _ARRAY_DIMENSIONS=dimensions)
        if store != "unlisted2":
            zarr.consolidate_metadata(group.store)
    with zarr.ZipStore(str(OUT / "ocean2.zip"), mode="w") as zipped:
        zarr.copy_store(zarr.DirectoryStore(str(OUT / "unlisted2.zarr")), zipped)

    listed = {}
    fill = {"_FillValue": base64.b64encode(struct.pack("<d", np.nan)).decode()}
    for name, (values, dimensions, attributes) in arrays.items():
        layout = ([4, 4, 64, 192], sharded([1, 4, 32, 64], "end")) if values.ndim == 4 else (values.shape, [BYTES])
        listed[name] = array3(OUT / "ocean3.zarr", name, values, dimensions, *layout, attributes | fill)
    group3(OUT / "ocean3.zarr", listed)


encodings()
ocean()
