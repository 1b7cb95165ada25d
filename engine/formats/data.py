"""Files of data to transform: images, NPY, tables of text and WAV; and the bands as NPZ."""

from __future__ import annotations

import io
import os
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ..model import BadInput, BankwrightError
from ..model.errors import quoted
from ..transform import Bands
from ..transform.checks import MAX_SAMPLES, check_size, checked_data, shape_text
from ..transform.tiles import Array
from .atomic import write_atomic

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".gif", ".webp", ".pgm", ".ppm")
TEXT_SUFFIXES = (".txt", ".csv", ".tsv", ".dat")
DATA_SUFFIXES = (*IMAGE_SUFFIXES, ".npy", *TEXT_SUFFIXES, ".wav")

_MAX_TEXT = 2**28  # bytes
_RATE = 44_100  # of sound that came from no WAV file

Handler = TypeVar("Handler")


def read_data(path: str | os.PathLike[str]) -> tuple[Array, int | None]:
    """The samples in the file's own type, and the axis of colours or sound channels, if there is one."""
    path = Path(path)
    readers = _by_suffix(_read_image, _read_npy, _read_text, _read_wav)
    reader = _for_suffix(readers, path, "read")
    try:
        if not path.is_file():
            raise BadInput(f"There is no file {quoted(path.name)}.")
        with warnings.catch_warnings(action="ignore"):
            array, channel_axis = reader(path)
    except BankwrightError:
        raise
    except Exception as error:  # each decoder has its own ways to fail on a damaged file
        if "decompression bomb" in f"{error} {error.__cause__}":
            raise BadInput(
                f"The image {quoted(path.name)} is too large; the limit is {MAX_SAMPLES:,} samples."
            ) from None
        cause = getattr(error, "strerror", None) or f"it is damaged, or not of the kind {path.suffix}"
        raise BadInput(f"The file {quoted(path.name)} cannot be read: {cause}.") from None
    return checked_data(array), channel_axis


def write_data(path: str | os.PathLike[str], array: Array, like: Array) -> None:
    """`like` is the data as it was read. An image or a sound takes its depth, and a sound its sampling rate."""
    path = Path(path)
    writers = _by_suffix(_image_bytes, _npy_bytes, _text_bytes, _wav_bytes)
    write_atomic(path, _for_suffix(writers, path, "written")(array, like, path.suffix.lower()))


def write_bands(path: str | os.PathLike[str], bands: Bands) -> None:
    """An NPZ file with `lowpass`, and `highpass_L_I` for `bands.highpass[L][I]`."""
    arrays = {f"highpass_{j}_{i}": band for j, level in enumerate(bands.highpass) for i, band in enumerate(level)}
    buffer = io.BytesIO()
    np.savez(buffer, lowpass=bands.lowpass, **arrays)  # type: ignore[arg-type]
    write_atomic(Path(path), buffer.getvalue())


def _by_suffix(image: Handler, npy: Handler, text: Handler, wav: Handler) -> dict[str, Handler]:
    return dict.fromkeys(IMAGE_SUFFIXES, image) | dict.fromkeys(TEXT_SUFFIXES, text) | {".npy": npy, ".wav": wav}


def _for_suffix(handlers: Mapping[str, Handler], path: Path, verb: str) -> Handler:
    if path.suffix.lower() not in handlers:
        raise BadInput(
            f"Data cannot be {verb} as {quoted(path.name)}: the name must end in one of {' '.join(DATA_SUFFIXES)}."
        )
    return handlers[path.suffix.lower()]


def _read_image(path: Path) -> tuple[Array, int | None]:
    """The pages of a TIFF file or the frames of an animation make a volume."""
    import imageio.v3 as iio

    file: Any  # the Pillow plugin takes more than its base class declares
    with path.open("rb") as stream, iio.imopen(stream, "r", plugin="pillow") as file:
        pages = file.properties(index=...).shape
        index = ... if pages[0] > 1 and path.suffix.lower() not in (".jpg", ".jpeg") else 0
        check_size(pages[index == 0 :])
        mode = {"1": "L", "CMYK": "RGB", "YCbCr": "RGB"}.get(file.metadata(index=0)["mode"])
        array = np.asarray(file.read(index=index, mode=mode))
    return array, array.ndim - 1 if array.ndim > (2 if index == 0 else 3) else None


def _read_npy(path: Path) -> tuple[Array, None]:
    """Mapped first, so that the size is known before memory is spent. Nothing is ever unpickled."""
    mapped = np.lib.format.open_memmap(path, mode="r")
    check_size(mapped.shape)
    return np.array(mapped), None


def _read_text(path: Path) -> tuple[Array, None]:
    """One row or one column is a signal, and any other table an image. The first line may be a heading."""
    if path.stat().st_size > _MAX_TEXT:
        raise BadInput(f"The file {quoted(path.name)} is too large; the limit for text is {_MAX_TEXT >> 20} MiB.")
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    lines = [line for raw in text.splitlines() if (line := raw.partition("#")[0].strip().rstrip(",;"))]
    if len(lines) > 1 and not re.match(r'"?\s*[-+]?(\.?\d|nan\b|inf\b)', lines[0], re.IGNORECASE):
        del lines[0]
    delimiter = next((sign for sign in ";," if lines and sign in lines[0]), None)
    try:
        return np.loadtxt(lines, delimiter=delimiter, quotechar='"', ndmin=1), None
    except ValueError:
        cause = "it must hold only numbers, and equally many on each line"
        raise BadInput(f"The file {quoted(path.name)} cannot be read: {cause}.") from None


def _read_wav(path: Path) -> tuple[Array, int | None]:
    """The sampling rate travels with the array's type, for `write_data`."""
    from scipy.io import wavfile

    if path.stat().st_size > 8 * MAX_SAMPLES:
        raise BadInput(f"The file {quoted(path.name)} is too large; the limit is {MAX_SAMPLES:,} samples.")
    rate, samples = wavfile.read(io.BytesIO(path.read_bytes()))
    return samples.astype(np.dtype(samples.dtype.str, metadata={"rate": rate})), 1 if samples.ndim == 2 else None


def _image_bytes(array: Array, like: Array, suffix: str) -> bytes:
    import imageio.v3 as iio

    if array.ndim != 2 and not (array.ndim == 3 and array.shape[2] in (2, 3, 4)):
        raise BadInput(f"The data is {shape_text(array.shape)}, which is no image. Write it as .npy.")
    if array.ndim == 2 and like.dtype.kind == "f" and suffix in (".tif", ".tiff"):
        pixels = array.astype(np.float32)
    elif array.ndim == 2 and like.dtype.type is np.uint16 and suffix in (".png", ".tif", ".tiff"):
        pixels = _rounded(array, np.dtype(np.uint16))
    else:
        low, high = float(like.min()), float(like.max())
        if low >= 0 and high <= 255:  # the two usual ranges keep their brightness, and any other is stretched
            low, high = 0, 1 if high <= 1 and like.dtype != np.uint8 else 255
        pixels = _rounded((array - low) * (255 / (high - low or 1)), np.dtype(np.uint8))
    try:
        return iio.imwrite("<bytes>", pixels, plugin="pillow", extension=suffix, is_batch=False)
    except (OSError, ValueError):
        raise BadInput(f"A {suffix} file cannot hold this {shape_text(array.shape)} image. Write it as .png.") from None


def _npy_bytes(array: Array, _like: Array, _suffix: str) -> bytes:
    buffer = io.BytesIO()
    np.save(buffer, array, allow_pickle=False)
    return buffer.getvalue()


def _text_bytes(array: Array, _like: Array, suffix: str) -> bytes:
    if array.ndim > 2:
        raise BadInput(f"The data is {shape_text(array.shape)}, which is no table. Write it as .npy.")
    buffer = io.BytesIO()
    np.savetxt(buffer, array, fmt="%.17g", delimiter={".csv": ",", ".tsv": "\t"}.get(suffix, " "))
    return buffer.getvalue()


def _wav_bytes(array: Array, like: Array, _suffix: str) -> bytes:
    from scipy.io import wavfile

    rate = like.dtype.metadata.get("rate") if like.dtype.metadata else None
    if array.ndim > 2 or (array.ndim == 2 and array.shape[1] > 8 and not rate):
        raise BadInput(f"The data is {shape_text(array.shape)}, which is no sound. Write it as .npy.")
    whole = like.dtype.name in ("uint8", "int16", "int32")
    buffer = io.BytesIO()
    wavfile.write(buffer, rate or _RATE, _rounded(array, like.dtype) if whole else array.astype(np.float32))
    return buffer.getvalue()


def _rounded(array: Array, dtype: np.dtype) -> Array:
    limits = np.iinfo(dtype)
    return np.asarray(np.clip(np.rint(array, dtype=float), limits.min, limits.max), dtype=dtype)
