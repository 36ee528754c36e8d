/** What this tab shows the server when it connects: who it is, and the presenter's key. */
import { recall, store } from "../room/tabStorage";

/** Take the key out of the address, where a projector or a copied link would give it away. */
function takeKey(): string | undefined {
  const key = /^#key=([\w-]+)$/.exec(location.hash)?.[1];
  if (key) history.replaceState(history.state, "", location.pathname + location.search);
  return key;
}

function newTicket(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

const given = takeKey();
const key = (given ? store("key", given) : recall("key")) ?? "none";
const ticket = recall("tab") ?? store("tab", newTicket());

/** The subprotocols to offer. A server that is not shared takes any key. */
export function subprotocols(): string[] {
  return ["replate", "layout.changed", `tab.${ticket}`, `key.${key}`];
}

// Pasting the presenter's link into an open tab changes only the hash, which loads nothing.
addEventListener("hashchange", () => {
  const pasted = takeKey();
  if (!pasted) return;
  store("key", pasted);
  location.reload();
});
