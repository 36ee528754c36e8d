/** Tells of what goes wrong once the page is up. Until then, start-failure.js does. */
import { notify } from "../room/notices";

const NEEDED = ["(width: 1cqw)", "(width: 1lh)", "selector(:has(*))"];

let explained: unknown;

/** Log an error that the page shows in its own way. */
export function reportExplained(error: unknown): void {
  explained = error;
  reportError(error);
}

function tell(error: unknown): void {
  // Without an error it is the browser's own remark, or an extension's.
  if (!error || error === explained) return;
  notify(`Something went wrong in this page, and reloading may help. ${error}`, "refusal");
}

export function watchForFailures(): void {
  addEventListener("error", (event) => tell(event.error));
  addEventListener("unhandledrejection", (event) => tell(event.reason));
  if (!NEEDED.every((feature) => CSS.supports(feature))) {
    notify("This browser is too old to draw every part properly. Please update it.", "refusal");
  }
}
