/** Measures text in the page's own fonts. */
import { signal } from "@preact/signals";

const MOST_KEPT = 20_000;

const context = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
const families = new Map<string, string>();
const facesHere = new Set<string>();
const widths = new Map<string, number>(); // the versions of a story share their lines
const fontsLoaded = signal(0);

/** Safari fires no `loadingdone`, so each text asks for its own fonts. */
async function awaitFonts(font: string, text: string): Promise<void> {
  // A font that does not come is done without.
  for (const face of await document.fonts.load(font, text).catch(() => [])) {
    facesHere.add([face.family, face.style, face.weight, face.unicodeRange].join());
  }
  if (facesHere.size > fontsLoaded.peek()) widths.clear();
  fontsLoaded.value = facesHere.size;
}

/**
 * Return what gives the width, at size 1, of any piece of `text`. It holds until the next call.
 * A component that calls this is drawn again when a font arrives.
 */
export function rulerFor(text: string, style: string, token: string): (piece: string) => number {
  fontsLoaded.value;
  if (!families.has(token)) {
    families.set(token, getComputedStyle(document.documentElement).getPropertyValue(token));
  }
  const font = `${style} 100px ${families.get(token)}`;
  let isReady = false;
  if (widths.size > MOST_KEPT) widths.clear();
  return (piece) => {
    let width = widths.get(font + piece);
    if (width === undefined) {
      if (!isReady) {
        context.font = font;
        awaitFonts(font, text);
        isReady = true;
      }
      width = context.measureText(piece).width / 100;
      widths.set(font + piece, width);
    }
    return width;
  };
}
