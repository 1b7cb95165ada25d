"""Messages between the window and a worker: pickles, each after its length."""

from __future__ import annotations

import pickle
import struct
from typing import Any

HEADER = struct.Struct("<Q")


def encode(message: object) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return HEADER.pack(len(data)) + data


def decode(buffer: bytearray) -> list[Any]:
    """Takes the whole messages off the front of the buffer."""
    messages = []
    while len(buffer) >= HEADER.size and len(buffer) >= (end := HEADER.size + HEADER.unpack_from(buffer)[0]):
        messages.append(pickle.loads(buffer[HEADER.size : end]))
        del buffer[:end]
    return messages
