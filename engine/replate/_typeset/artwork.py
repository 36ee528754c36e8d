"""Pictures: checked, turned as their EXIF says, and cropped. An SVG leaves here as pixels."""

import io
import re
import threading
import warnings
from hashlib import blake2s
from pathlib import Path
from typing import TYPE_CHECKING

from defusedxml.ElementTree import fromstring

from replate._model import MAX_PICTURE_BYTES, MAX_PICTURE_PIXELS, InputError
from replate._typeset.typst_runner import compiled_pages

if TYPE_CHECKING:
    from PIL.Image import Image

LEAST_KEPT = 0.8  # of a picture's width or its depth, by a crop about its centre
_LARGEST_SVG = 4_000_000  # bytes
_HUSHING = threading.Lock()  # warnings are turned off for all threads at once
_DEEPEST = 12_000  # pixels of a crop
_PREVIEW = 900  # pixels to the longer side
_EMBEDDED = re.compile(r"\s*(#|data:image/(png|jpeg|gif|webp)[;,])")


class Artwork:
    """A picture that is known to open. It holds its `data`, so its file may change or go.

    `aspect` is width over depth. A drawing has as many `pixels` across as are wanted. It is no
    dataclass, or a paper's file would spell it out at every use, in place of its key.
    """

    def __init__(self, data: bytes, aspect: float, pixels: float) -> None:
        self.key, self.data, self.aspect, self.pixels = picture_key(data), data, aspect, pixels

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Artwork) and other.key == self.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"Artwork({self.key})"

    def cropped(self, aspect: float, pixels: int) -> tuple[bytes, str]:
        """Return the middle of the picture, so many `pixels` across, and its file's ending."""
        from PIL.Image import Resampling

        across = max(min(pixels, self.pixels), 400)  # or rounding its depth would stretch it
        across = min(across, max(_DEEPEST * aspect, 1))
        down = across / aspect
        image, is_photo = _decoded(self.data, max(across, down * self.aspect) / min(self.aspect, 1))
        width, height = (
            min(image.width, image.height * aspect),
            min(image.height, image.width / aspect),
        )
        left, top = (image.width - width) / 2, (image.height - height) / 2
        size = round(across), max(round(across / aspect), 1)
        box = left, top, min(left + width, image.width), min(top + height, image.height)
        image = image.resize(size, Resampling.BICUBIC, box, reducing_gap=2)
        if is_photo:
            return _saved(image, "JPEG", quality=88), "jpg"
        return _saved(image, "PNG", compress_level=1), "png"

    def preview(self) -> bytes:
        """Return the whole picture as a small WebP, without the camera's data."""
        image, _ = _decoded(self.data, _PREVIEW)
        image.thumbnail((_PREVIEW, _PREVIEW))
        return _saved(image, "WEBP", quality=80, method=2)


def artwork_of(source: Path | bytes) -> Artwork:
    """Open a picture, or say why it cannot be used."""
    data = picture_content(source)
    image, _ = _decoded(data, 400)
    width, height = image.info["whole"]
    pixels = float("inf") if _is_svg(data) else width
    return Artwork(data, width / height, pixels)


def picture_key(data: bytes) -> str:
    return blake2s(data, digest_size=10).hexdigest()


def picture_content(source: Path | bytes) -> bytes:
    """Read a picture's file, up to the limit."""
    if isinstance(source, Path):
        try:
            with source.open("rb") as file:
                source = file.read(MAX_PICTURE_BYTES + 1)
        except OSError as error:
            raise InputError(f"it cannot be read: {error.strerror}") from None
    if len(source) > MAX_PICTURE_BYTES:
        raise InputError(f"it is larger than {MAX_PICTURE_BYTES // 10**6} MB")
    return source


def _is_svg(data: bytes) -> bool:
    return data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and b"<svg" in data[:20_000]


def _drawn(data: bytes, longer: float) -> bytes:
    if len(data) > _LARGEST_SVG:
        raise InputError(f"it is an SVG of more than {_LARGEST_SVG // 10**6} MB")
    try:
        elements = list(fromstring(data).iter())
    except (SyntaxError, ValueError, LookupError):
        raise InputError("it is a broken SVG, or one that declares entities") from None
    for element in elements:
        links = (value for name, value in element.items() if name.endswith("href"))
        if element.tag.rpartition("}")[2] != "a" and not all(map(_EMBEDDED.match, links)):
            raise InputError("it is an SVG that needs another file")
    try:
        return compiled_pages("drawing.typ", longer, {"picture.svg": data}, format="png", ppi=72)[0]
    except RuntimeError:
        raise InputError("it is a broken SVG") from None


def _decoded(data: bytes, longer: float) -> tuple["Image", bool]:
    """Return it upright in RGB, at no less than about `longer` pixels, and if it is a photo."""
    from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

    if _is_svg(data):
        data = _drawn(data, longer)
    too_many = InputError(f"it has more than {MAX_PICTURE_PIXELS // 10**6} million pixels")
    try:
        with _HUSHING, warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(data), formats=("JPEG", "PNG", "WEBP"))
            width, height = opened.size
            if width * height > MAX_PICTURE_PIXELS:
                raise too_many
            share = longer / max(width, height)
            opened.draft("RGB", (max(round(share * width), 1), max(round(share * height), 1)))
            sideways = opened.getexif().get(ExifTags.Base.Orientation) in (5, 6, 7, 8)
        image = ImageOps.exif_transpose(opened)
        if image.mode.startswith("I"):  # 16 bits of grey
            image = image.point(lambda value: value / 256).convert("L")
        if image.has_transparency_data:
            white = Image.new("RGBA", image.size, "white")
            image = Image.alpha_composite(white, image.convert("RGBA"))
        profile = opened.info.get("icc_profile") if opened.mode.startswith("RGB") else None
        image = image.convert("RGB")
    except Image.DecompressionBombError:
        raise too_many from None
    except UnidentifiedImageError:
        raise InputError("it is not a JPEG, PNG, WebP or SVG") from None
    except InputError:
        raise
    except (OSError, SyntaxError, ValueError, EOFError):
        raise InputError("it is damaged or cut short") from None
    image.info = {"whole": (height, width) if sideways else (width, height), "icc_profile": profile}
    return image, opened.format != "PNG"


def _saved(image: "Image", format: str, **options: int) -> bytes:
    file = io.BytesIO()
    image.save(file, format, icc_profile=image.info.get("icc_profile"), **options)
    return file.getvalue()
