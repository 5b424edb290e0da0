"""Photos and scans, by Pillow."""

import io
from typing import Any

import pillow_heif
from PIL import Image, ImageOps

from . import MAX_PIXELS, MAX_SCANNED_PAGES, Refused

_FORMATS = ("JPEG", "PNG", "HEIF", "TIFF", "WEBP", "GIF")
_DAMAGED = "The picture is damaged or cut short. Take it or send it again, as JPEG or PNG."

pillow_heif.register_heif_opener(thumbnails=False, decode_threads=1)
Image.MAX_IMAGE_PIXELS = None  # the limit below gives the better message


class Picture:
    def __init__(self, content: bytes) -> None:
        try:
            self._image = Image.open(io.BytesIO(content), formats=_FORMATS)
            # The further frames of other formats are previews and depth maps, not pages.
            self.count: int = getattr(self._image, "n_frames", 1) if self._image.format == "TIFF" else 1
        except Exception:
            raise Refused(_DAMAGED) from None
        if self.count > MAX_SCANNED_PAGES:
            raise Refused(f"It has {self.count} scanned pages, and the limit is {MAX_SCANNED_PAGES}. Scan it in parts.")

    def text(self, index: int) -> dict[str, Any]:
        return {"width": 1, "height": 1, "words": [], "blank": True, "illustrated": True}

    def picture(self, index: int, pixels: int) -> Image.Image:
        """As a viewer shows it, with at most `pixels` on its longer side."""
        image = self._image
        try:
            if index:
                image.seek(index)
            if image.width * image.height > MAX_PIXELS:
                raise Refused(
                    f"The picture has {image.width:,} x {image.height:,} pixels, and the limit is "
                    f"{MAX_PIXELS // 10**6} million. Save a smaller copy."
                )
            image.draft("RGB", (pixels, pixels))
            shown = ImageOps.exif_transpose(image)
            if shown.mode.startswith("I;16"):
                shown = shown.point(lambda value: value / 256)
            shown = shown.convert("RGBA" if shown.has_transparency_data else "RGB")
            shown.thumbnail((pixels, pixels), Image.Resampling.LANCZOS)
        except Refused:
            raise
        except Exception:
            raise Refused(_DAMAGED) from None
        paper = Image.new("RGB", shown.size, "white")
        paper.paste(shown, mask=shown if shown.mode == "RGBA" else None)
        return paper
