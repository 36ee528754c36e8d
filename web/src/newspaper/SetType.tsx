/** A box that the server has typeset. Every line comes broken and placed. */
import type { ComponentChildren } from "preact";
import type { BlockInfo } from "../protocol";
import { pictureOf, typeOf } from "../room/assets";
import { rulerFor } from "./ruler";

function Picture({ of: [x, y, width, height, key] }: { of: BlockInfo["pictures"][number] }) {
  const href = pictureOf(key);
  const place = { x, y, width, height };
  if (!href) return <rect class="set-waiting" {...place} />;
  return <image {...place} href={href} preserveAspectRatio="xMidYMid slice" />;
}

/** What justifies each line of the body. `textLength` would have every letter painted apart. */
function wordSpacings(lines: BlockInfo["lines"]): (number | undefined)[] {
  const widthOf = rulerFor(lines.map((line) => line[5]).join(""), "400", "--serif");
  return lines.map(([, , width, face, size, text, fills]) => {
    const spaces = text.split(/[ \u00a0]/).length - 1;
    return fills && spaces && face === "text" ? (width - size * widthOf(text)) / spaces : undefined;
  });
}

interface Props {
  variant: string;
  /** Stands in if the type cannot be had. */
  children: ComponentChildren;
}

export function SetType({ variant, children }: Props) {
  const [key = "", number = ""] = variant.split(".");
  const type = typeOf(key);
  const block = type?.blocks[number];
  if (!type || !block) return type === undefined ? null : children;
  const { gutter, rtl } = type;
  const spacings = rtl ? [] : wordSpacings(block.lines);
  return (
    <svg
      class="set-type"
      viewBox={`${-gutter / 2} 0 ${block.width} ${block.height}`}
      preserveAspectRatio="none"
      direction={rtl ? "rtl" : "ltr"}
      lang={type.language}
      aria-hidden="true"
    >
      <rect class="set-column-rule" x={-gutter / 2} y={12} width={1.5} height={block.height} />
      {block.rules.map(([x, y, width, height, grey]) => (
        <rect {...{ x, y, width }} height={Math.max(height, 1.5)} opacity={1 - grey} />
      ))}
      {block.pictures.map((picture) => (
        <Picture of={picture} />
      ))}
      {block.lines.map(([x, y, width, face, size, text, fills], index) => (
        <text
          class={`set-${face}`}
          x={rtl ? x + width : x}
          y={y}
          font-size={size}
          word-spacing={spacings[index]}
          textLength={fills && spacings[index] === undefined ? width : undefined}
          lengthAdjust={rtl || face !== "text" ? "spacingAndGlyphs" : "spacing"}
        >
          {text}
        </text>
      ))}
    </svg>
  );
}
