/** Fits headlines to listed and guessed boxes. Lengths are hundredths of the page's width. */
import type { ArticleInfo } from "../protocol";
import { rulerFor } from "./ruler";

export type Face = "banner" | "bold" | "italic" | "advert";

export interface Fit {
  size: number;
  leading: number;
  lines: number;
}

const FONTS: Record<Face, [string, string]> = {
  banner: ["800", "--display"],
  bold: ["700", "--serif"],
  italic: ["italic 400", "--serif"],
  advert: ["800", "--display"],
};
const SMALLEST = 1.25;
const WELL_FILLED = 0.7; // of its lines' width
const SHRINK_TO_FILL = 0.78;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/u;
// Scripts with marks above and below the line need more room between lines.
const TALL = /[^\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Common}\p{sc=Inherited}]/u;
const RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

// Firefox has had one since 125.
const segmenter = Intl.Segmenter && new Intl.Segmenter("en", { granularity: "word" });

export function headlineOf(id: string, article?: ArticleInfo): string {
  return article?.headline || id;
}

export function directionOf(text: string): "rtl" | "ltr" {
  return RIGHT_TO_LEFT.test(text) ? "rtl" : "ltr";
}

/** The width at size 1 of each piece that cannot be broken, and of the space after it. */
function measure(text: string, face: Face): [number, number][] {
  const width = rulerFor(text, ...FONTS[face]);
  const space = width(" ");
  return text.split(/[ \t\n]+/).flatMap((word): [number, number][] => {
    if (!UNSPACED.test(word)) return [[width(word), space]];
    const pieces = segmenter ? Array.from(segmenter.segment(word), (at) => at.segment) : [...word];
    return pieces.map((piece) => [width(piece), 0]);
  });
}

function countLines(pieces: [number, number][], measure: number): number {
  let lines = 1;
  let used = 0;
  for (const [width, space] of pieces) {
    if (used > 0 && used + width > measure) [lines, used] = [lines + 1, 0];
    lines += Math.floor(width / measure); // a word longer than the line is broken
    used += (width % measure) + space;
  }
  return lines;
}

/**
 * The largest size, up to `largest`, at which `text` fits `width` and `depth` in whole words. A
 * slightly smaller one wins if it saves a half-empty line.
 */
export function fit(text: string, face: Face, width: number, depth: number, largest: number): Fit {
  const pieces = measure(text, face);
  const leading = TALL.test(text) ? 1.4 : 1.06;
  const room = Math.max(width, 0.1) * 0.97; // small type is hinted a little wider than measured
  const longest = Math.max(...pieces.map(([piece]) => piece));
  const length = pieces.reduce((sum, [piece, space]) => sum + piece + space, 0);
  let best: Fit | undefined;
  for (let size = Math.min(largest, room / longest); size > SMALLEST; size *= 0.96) {
    if (best && size < SHRINK_TO_FILL * best.size) break;
    const lines = countLines(pieces, room / size + 1e-6);
    if (lines * size * leading > depth) continue;
    if (lines === 1 || length * size >= WELL_FILLED * lines * room) return { size, leading, lines };
    best ??= { size, leading, lines };
  }
  if (best) return best;
  const lines = Math.max(Math.floor(depth / (SMALLEST * leading)), 1);
  return { size: SMALLEST, leading, lines };
}
