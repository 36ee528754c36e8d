/** Type and pictures, which no frame carries. Each is fetched once, or comes with a recording. */
import { type Signal, signal } from "@preact/signals";
import type { TypeInfo } from "../protocol";
import { decoded } from "./decoding";
import { awaitTurn } from "./turns";

/** Undefined while it is on its way, and null if it cannot be had. */
type Loading<T> = Signal<T | undefined | null>;

const MOST_KEPT = 400; // of each kind
const RETRY = 3000; // milliseconds

let recorded: Record<string, Uint8Array> | undefined;
const types = new Map<string, Loading<TypeInfo>>();
const pictures = new Map<string, Loading<string>>();
/** The content behind each picture's address. */
export const blobs = new Map<string, Blob>();

export function takeAssetsFrom(files: Record<string, Uint8Array>): void {
  recorded = files;
  types.clear(); // a tape has only those versions of a story that it shows
}

/** Where the server has an asset. A recording has no server. */
export function addressOf(name: string): string | undefined {
  return recorded ? undefined : `assets/${name}`;
}

async function content(name: string): Promise<ArrayBuffer> {
  if (recorded?.[name]) return recorded[name].slice().buffer;
  const address = addressOf(name);
  const response = address ? await fetch(address) : undefined;
  if (!response?.ok) throw new Error(`there is no ${name}`);
  return response.arrayBuffer();
}

function loaded<T>(kept: Map<string, Loading<T>>, name: string, read: (data: ArrayBuffer) => T) {
  const known = kept.get(name);
  if (known) return known.value;
  const loading: Loading<T> = signal();
  const [oldest] = kept;
  if (oldest && kept.size >= MOST_KEPT) {
    kept.delete(oldest[0]);
    const address = oldest[1].peek();
    if (typeof address === "string" && blobs.delete(address)) URL.revokeObjectURL(address);
  }
  kept.set(name, loading);
  content(name)
    .then((data) => new Promise<ArrayBuffer>((go) => awaitTurn(() => go(data))))
    .then(read)
    .then(
      (value) => {
        loading.value = value;
      },
      () => {
        loading.value = null;
        setTimeout(() => kept.delete(name), RETRY);
      },
    );
  return loading.value;
}

/** A component that calls this, or `pictureOf`, is drawn again when the asset has come. */
export function typeOf(key: string): TypeInfo | undefined | null {
  return loaded(types, `${key}.type`, (data) => decoded(data) as TypeInfo);
}

/** An address that is safe in an image. */
export function pictureOf(key: string): string | undefined | null {
  return loaded(pictures, `${key}.webp`, (data) => {
    const blob = new Blob([data], { type: "image/webp" });
    const address = URL.createObjectURL(blob);
    blobs.set(address, blob);
    return address;
  });
}
