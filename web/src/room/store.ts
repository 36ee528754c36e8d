/** What the browser knows of its room. Views draw from these signals alone. */
import { batch, computed, signal } from "@preact/signals";
import { download } from "../download";
import type { Command, State, You } from "../protocol";
import { History, type Moment } from "./history";
import { merged } from "./merge";
import type { Frame, Message, Reading, Snapshot } from "./messages";
import { notify } from "./notices";
import type { Channel, Link, Transport } from "./transport";
import { giveWayToMessage } from "./turns";

const TRACE_INTERVAL = 200; // milliseconds between redraws of the charts
const KEEP_THE_PAST: Command["type"][] = ["pause", "speed", "export"];

// Messages change these at once. The signals follow once per animation frame.
let newestState: State | undefined;
let newestFrame: Frame | undefined;
let history = new History();

const channel = signal<Channel>();
const liveState = signal<State>();
const liveFrame = signal<Frame>();
const past = signal<{ history: History; moment: Moment }>();
const traced = signal({ history });

export const link = signal<Link>("connecting");
export const you = signal<You>();

/** The room as it is now, even while the viewer looks at the past. */
export const room = computed(() => liveState.value?.room);
/** The state and the frame on show: the newest, or those that the viewer scrubbed back to. */
export const state = computed(() => past.value?.moment.state ?? liveState.value);
export const frame = computed(() => past.value?.moment.frame ?? liveFrame.value);
export const problem = computed(() => state.value?.problem);
export const viewState = computed(() => state.value?.view);

export const isLive = computed(() => !past.value);
export const isRecording = computed(() => channel.value?.recorded === true);
export const isCourse = computed(() => channel.value?.course === true);
/** Whether the room would obey this viewer. Show no control that it would refuse. */
export const canControl = computed(
  () => !isRecording.value && (you.value?.role === "presenter" || you.value?.room === "private"),
);
export const canPlay = computed(() => canControl.value || isRecording.value);

/** The run on show from its start, thinned, for charts. */
export const trace = computed<Reading[]>(() => {
  const live = traced.value.history;
  return (past.value?.history ?? live).readings();
});

/** The scrubber's position and its end, in ticks. */
export const scrubbing = computed(() => {
  const live = traced.value.history;
  const end = (past.value?.history ?? live).moments.at(-1)?.tick ?? 0;
  return { tick: past.value?.moment.tick ?? end, end };
});

export function scrubTo(tick: number): void {
  const shown = past.peek()?.history ?? history;
  const moment = shown.at(tick);
  if (moment) past.value = { history: shown, moment };
}

/** Move by a number of kept moments. Going past the newest returns to live. */
export function scrubBy(count: number): void {
  const { moments } = past.peek()?.history ?? history;
  const now = past.peek()?.moment.tick ?? Infinity;
  const next = moments[Math.max(moments.findLastIndex(({ tick }) => tick <= now) + count, 0)];
  if (next) scrubTo(next.tick);
  else goLive();
}

export function goLive(): void {
  past.value = undefined;
}

export function connect(transport: Transport): void {
  channel.value = transport({
    message: receive,
    link: (now) => {
      link.value = now;
    },
  });
}

/** Send a command, and say whether it left. It acts on the present, so the viewer returns there. */
export function send(command: Command): boolean {
  if (link.peek() !== "open") {
    notify("That was not sent, because there is no connection to the server.", "refusal");
    return false;
  }
  if (!KEEP_THE_PAST.includes(command.type)) goLive();
  channel.peek()?.send(command);
  return true;
}

type Listener = (message: Message) => unknown;
const listeners = new Set<Listener>();

/**
 * Hear every message, until the returned function is called. A listener that returns `true` for
 * an error or a notice shows it itself.
 */
export function listen(listener: Listener): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function receive(message: Message): void {
  if (message.type === "snapshot") begin(message);
  else if (message.type === "patch") newestState = merged(newestState, message.state) as State;
  else if (message.type === "frame") record(message);
  else if (message.type === "file") download(message.name, message.data);
  const taken = [...listeners].map((listener) => listener(message)).includes(true);
  if (message.type === "error" && !taken) notify(message.message, "refusal");
  if (message.type === "notice" && !taken) notify(message.message);
  giveWayToMessage();
  publishSoon();
}

function begin(snapshot: Snapshot): void {
  const { room: next } = snapshot.state;
  const sameRoom = you.peek()?.room === snapshot.you.room;
  const sameView = sameRoom && newestState?.room.view === next.view;
  const goesOn = newestFrame && snapshot.frame.seq >= newestFrame.seq;
  if (!sameView || newestState?.room.run !== next.run || !goesOn) {
    history = new History(snapshot.trace);
  }
  newestState = snapshot.state;
  record(snapshot.frame);
  batch(() => {
    // Someone who is looking back keeps the old run, unless the room has turned to another view.
    if (!sameView) goLive();
    you.value = snapshot.you;
    publish();
  });
}

/** A frame comes without its layout if that has not changed. */
function record(sent: Frame): void {
  const newest = { ...sent, layout: sent.layout ?? newestFrame?.layout };
  newestFrame = newest;
  if (newestState?.view) history.record(newestState, newest);
}

let scheduled = false;
let tracedAt = 0;
let tracedMoment: Moment | undefined;

function publishSoon(): void {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    batch(publish);
  });
}

function publish(): void {
  liveState.value = newestState;
  liveFrame.value = newestFrame;
  const isNewRun = traced.peek().history !== history;
  if (!isNewRun && tracedMoment === history.moments.at(-1)) return;
  if (isNewRun || performance.now() - tracedAt >= TRACE_INTERVAL) {
    tracedAt = performance.now();
    tracedMoment = history.moments.at(-1);
    traced.value = { history };
  } else {
    publishSoon();
  }
}
