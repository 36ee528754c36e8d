import io

import pytest
from PIL import Image

from printed import photo
from replate import Article, InputError, Picture, read
from replate._model import PAGES, style_of
from replate._readers import Options, read_bytes, read_files
from replate._typeset import galleys
from replate._typeset.artwork import artwork_of
from replate._typeset.design import crops
from replate._writers import problem_text

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 20">{}</svg>'
PROBLEM = (
    '{"format": 2, "page": {"columns": 4, "rows": 72}, "articles": '
    '[{"id": "a", "priority": 1, "body": "Text.", "picture": {"file": "%s", "source": "%s"}}]}'
)


def saved(image, format, **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def pixels(artwork):
    return Image.open(io.BytesIO(artwork.cropped(artwork.aspect, 400)[0])).convert("RGB")


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP"])
@pytest.mark.parametrize(
    ("orientation", "corner"), [(1, (0, 0)), (3, (1, 1)), (6, (1, 0)), (8, (0, 1))]
)
def test_a_picture_is_turned_as_its_exif_says(format, orientation, corner):
    image, exif = Image.new("RGB", (600, 400), "white"), Image.Exif()
    image.paste("black", (0, 0, 100, 100))
    exif[0x0112] = orientation
    artwork = artwork_of(saved(image, format, exif=exif))
    assert artwork.aspect == pytest.approx(1.5 if orientation < 5 else 1 / 1.5)
    upright = pixels(artwork)
    assert (
        upright.getpixel(
            [abs(5 - at * side) for at, side in zip(corner, upright.size, strict=True)]
        )[0]
        < 30
    )
    assert not Image.open(io.BytesIO(artwork.preview())).getexif()


@pytest.mark.parametrize(
    ("mode", "colour", "format", "seen"),
    [
        ("RGBA", (0, 0, 0, 0), "PNG", 255),
        ("I;16", 32768, "PNG", 128),
        ("CMYK", (0, 0, 0, 255), "JPEG", 0),
        ("L", 90, "JPEG", 90),
    ],
)
def test_other_kinds_of_pixel_print_as_they_look(mode, colour, format, seen):
    artwork = artwork_of(saved(Image.new(mode, (500, 500), colour), format))
    assert pixels(artwork).getpixel((9, 9)) == pytest.approx((seen,) * 3, abs=3)


@pytest.mark.parametrize("size", [(1500, 1000), (1000, 1500), (3000, 500)])
def test_a_crop_keeps_four_fifths(size):
    style = style_of(PAGES["broadsheet"])
    article = Article("a", 1, body="Text.", picture=Picture("a.jpg", source=photo(*size)))
    [galley] = galleys([article], style)
    arts = [art for columns in range(1, 7) for art in crops(galley, columns)]
    shares = [
        style.span(art.columns) / (art.rows * style.leading) * size[1] / size[0] for art in arts
    ]
    assert len(arts) > 10 and 0.8 <= min(shares) < 0.9 and 1.1 < max(shares) <= 1.25


def test_an_svg_leaves_as_pixels_and_loads_nothing(tmp_path):
    script = '<script>alert(1)</script><rect width="30" height="20" fill="#f00" onload="x()"/>'
    artwork = artwork_of(SVG.format(script).encode())
    assert pixels(artwork).getpixel((9, 9)) == (255, 0, 0)
    assert Image.open(io.BytesIO(artwork.preview())).format == "WEBP"
    (tmp_path / "private.png").write_bytes(photo(50, 50, "PNG"))
    for link in (tmp_path / "private.png", "faces.typ", "data:image/svg+xml;base64,AA=="):
        with pytest.raises(InputError, match="needs another file"):
            artwork_of(SVG.format(f'<image href="{link}" width="9" height="9"/>').encode())
    with pytest.raises(InputError, match="entities"):
        artwork_of(b'<!DOCTYPE svg [<!ENTITY a "b">]>' + SVG.format("&a;").encode())


def test_an_oversized_picture_is_refused_before_it_is_decoded():
    with pytest.raises(InputError, match="80 million pixels"):
        artwork_of(saved(Image.new("1", (10_000, 9_000)), "PNG"))
    with pytest.raises(InputError, match="larger than 40 MB"):
        artwork_of(photo(9, 9) + bytes(40_000_000))


def test_a_picture_comes_only_from_the_inputs_own_folder(tmp_path, monkeypatch):
    (folder := tmp_path / "style").mkdir()
    outside = tmp_path / "outside.jpg"
    for path in (outside, folder / "own.jpg"):
        path.write_bytes(photo(90, 60))
    (folder / "link.jpg").symlink_to(outside)
    monkeypatch.chdir(folder)
    for name, source in {"own.jpg": folder.resolve() / "own.jpg", "link.jpg": None}.items():
        (folder / "p.json").write_text(text := PROBLEM % (name, outside.as_posix()), "utf-8")
        with pytest.warns(UserWarning, match="source"):
            problem = read(folder / "p.json")
        assert problem.articles[0].picture.source == source
        assert "source" not in problem_text(problem)
        uploaded = read_bytes(text.encode(), "p.json", Options()).problem
        assert uploaded.articles[0].picture.source is None
    files = [("own.txt", b"Boats leave\n\nSome text."), ("own.jpg", b"uploaded")]
    assert read_files(files, "2 files", Options()).problem.articles[0].picture.source == b"uploaded"


def test_a_drawings_labels_are_set_in_any_font_and_hardly_cropped():
    svg = SVG.format('<text y="15" font-size="15" font-family="No Such Face">MM</text>').encode()
    assert pixels(artwork_of(svg)).convert("L").getextrema()[0] < 30
    style = style_of(PAGES["broadsheet"])
    [galley] = galleys([Article("a", 1, body="Text.", picture=Picture("a.svg", source=svg))], style)
    for columns in range(1, 7):
        whole = style.span(columns) / 1.5 / style.leading
        assert len(crops(galley, columns)) > 0 and all(
            abs(a.rows - whole) < 0.6 for a in crops(galley, columns)
        )
