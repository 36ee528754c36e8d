/**
 * Charts and newly fetched type take turns to be drawn, one in each animation frame, so that no
 * frame pays for all. They leave alone a frame that has a message to show.
 */

const SLOW_FRAME = 50; // milliseconds; a machine that is slower takes one more turn for each

const waiting = new Set<() => void>();
let lastFrame = 0;
let hasMessage = false;
let hasGivenWay = false;

function takeTurn(): void {
  const owed = Math.floor((performance.now() - lastFrame) / SLOW_FRAME);
  lastFrame = performance.now();
  hasGivenWay = hasMessage && !hasGivenWay;
  hasMessage = false;
  const due = [...waiting].slice(0, owed + (hasGivenWay ? 0 : 1));
  for (const draw of due) waiting.delete(draw);
  if (waiting.size) requestAnimationFrame(takeTurn);
  for (const draw of due) draw();
}

export function awaitTurn(draw: () => void): void {
  if (!waiting.size) {
    lastFrame = performance.now();
    requestAnimationFrame(takeTurn);
  }
  waiting.add(draw);
}

export function giveWayToMessage(): void {
  hasMessage = true;
}
