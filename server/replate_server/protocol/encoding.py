"""Messages as msgpack, and the difference between two states."""

from typing import Any

import msgspec

from replate._model import VariantName
from replate_server.protocol.base import Plain
from replate_server.protocol.sent_type import sent

_MAPS = (dict, msgspec.Struct)


def _encodable(value: Any) -> Any:
    if isinstance(value, VariantName):
        return sent(value)
    if hasattr(value, "tolist"):  # numpy's scalars and arrays
        return value.tolist()
    raise TypeError(f"a message cannot hold a {type(value).__name__}")


def pack(message: object) -> bytes:
    """Encode as msgpack. A `msgspec.Raw` inside stands for a part that is packed already."""
    return msgspec.msgpack.encode(message, enc_hook=_encodable)


def plain(part: msgspec.Struct) -> Plain:
    """Return all of `part` as maps and lists."""
    found: Plain = msgspec.to_builtins(part, builtin_types=(bytes,), enc_hook=_encodable)
    return found


def entries(part: Plain | msgspec.Struct) -> Plain:
    """Return the outermost level of `part` as a map."""
    if isinstance(part, dict):
        return part
    return dict(zip(part.__struct_encode_fields__, msgspec.structs.astuple(part), strict=True))


def merge_patch(old: Plain | msgspec.Struct, new: Plain | msgspec.Struct) -> Plain:
    """Return the JSON merge patch (RFC 7386) from `old` to `new`. Missing and null are alike."""
    old, new = entries(old), entries(new)
    patch: Plain = {key: None for key in old.keys() - new.keys() if old[key] is not None}
    for key, value in new.items():
        before = old.get(key)
        if value is before:
            continue
        if isinstance(value, _MAPS) and isinstance(before, _MAPS):
            if inner := merge_patch(before, value):
                patch[key] = inner
        elif pack(value) != pack(before):  # unlike ==, this tells 1 from true and copes with NaN
            patch[key] = value
    return patch
