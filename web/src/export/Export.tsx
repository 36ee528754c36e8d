import "./export.css";
import "./printing";
import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { Button, Dialog, Panel, useShortcuts } from "../controls";
import { download } from "../download";
import { frameOnShow } from "../newspaper";
import type { NewsroomFrame, NewsroomState } from "../protocol";
import { notify } from "../room/notices";
import { canControl, link, listen, room, send, viewState } from "../room/store";
import { pagesOnShow } from "./pages";
import { picture } from "./picture";

/** The room's files that show the page. The others are recordings, or the view's own. */
const PAGE_FILES = ["page.svg", "layout.json"];

const PAPER_FILES = ["paper.pdf", "paper.replate", "afresh.pdf"];

const isOpen = signal(false);

/** What the last PDF cut or left out. */
const paperNotes = signal<string[]>([]);

/** The files that the server is still making. */
const awaited = signal<string[]>([]);

listen((message) => {
  if (message.type === "file") {
    if (PAPER_FILES.includes(message.name)) paperNotes.value = message.notes ?? [];
    if (message.notes?.length) isOpen.value = true;
    awaited.value = awaited.peek().filter((name) => name !== message.name);
  } else if (
    message.type === "snapshot" ||
    (message.type === "error" && message.command === "export")
  ) {
    awaited.value = [];
  }
});

function order(name: string): void {
  // The page goes along, since the viewer may have scrubbed back from the room's present.
  const shown = [...PAGE_FILES, ...PAPER_FILES].includes(name) ? frameOnShow() : undefined;
  const pages = Object.values((viewState.peek() as Partial<NewsroomState>)?.paper?.pages ?? {});
  const layout = pages.length
    ? shown &&
      pages.flatMap((page, index) =>
        index + 1 === (shown as Partial<NewsroomFrame>).page ? shown.layout : page.placements,
      )
    : shown?.layout;
  send({ type: "export", name, layout, round: shown?.round });
  if (link.peek() === "open") awaited.value = [...awaited.peek(), name];
}

/** The notes name the command line's flags. */
function forDialog(note: string): string {
  return note
    .replace(/--(title|deadline)\b/, "“Page and editions”, under Open,")
    .replace("--fetch-pictures", "starting Replate with --fetch-pictures");
}

function savePicture(): void {
  picture(pagesOnShow()).then(
    (png) => download("page.png", png),
    (error: Error) => notify(`The picture could not be made: ${error.message}`, "refusal"),
  );
}

interface ChoiceProps {
  kind: string;
  onClick: () => void;
  busy?: boolean;
  children: ComponentChildren;
}

function Choice({ kind, onClick, busy, children }: ChoiceProps) {
  return (
    <button
      type="button"
      class="export-choice"
      aria-disabled={busy}
      onClick={busy ? undefined : onClick}
    >
      <b>{kind}</b>
      <span>{children}</span>
      {busy && <i role="status">Making it…</i>}
    </button>
  );
}

function Choices({ close }: { close: () => void }) {
  const offered = Object.entries((canControl.value && room.value?.exports) || {});
  const files = (wanted: (name: string) => boolean) =>
    offered
      .filter(([name]) => wanted(name))
      .map(([name, label]) => (
        <Choice
          key={name}
          kind={
            name.endsWith(".replate") ? "Keep" : name.slice(name.lastIndexOf(".") + 1).toUpperCase()
          }
          busy={awaited.value.includes(name)}
          onClick={() => order(name)}
        >
          {label}
        </Choice>
      ));
  const own = files(
    (name) => ![...PAPER_FILES, ...PAGE_FILES].includes(name) && !name.endsWith(".html"),
  );
  const paper = files((name) => PAPER_FILES.includes(name));
  const recordings = files((name) => name.endsWith(".html"));
  const printPage = () => {
    close();
    print();
  };
  return (
    <>
      {paper.length > 0 && (
        <Panel title="The newspaper" aside="Real text and pictures">
          <div>{paper}</div>
          {paperNotes.value.length > 0 && (
            <ul class="export-notes" aria-label="Notes on the PDF" aria-live="polite">
              {paperNotes.value.map((note) => (
                <li key={note}>{forDialog(note)}</li>
              ))}
            </ul>
          )}
        </Panel>
      )}
      <Panel title="The page on show">
        <div>
          {pagesOnShow().length > 0 && (
            <Choice kind="PNG" onClick={savePicture}>
              A picture, as on the screen
            </Choice>
          )}
          {files((name) => PAGE_FILES.includes(name))}
          <Choice kind="Print" onClick={printPage}>
            On one sheet of paper
          </Choice>
        </div>
      </Panel>
      {own.length > 0 && (
        <Panel title="From this view">
          <div>{own}</div>
        </Panel>
      )}
      {recordings.length > 0 && (
        <Panel title="A recording" aside="One file that plays offline">
          <div>{recordings}</div>
        </Panel>
      )}
    </>
  );
}

export function Export() {
  const setOpen = (open: boolean) => {
    isOpen.value = open;
  };
  const close = () => {
    setOpen(false);
    paperNotes.value = [];
  };
  useShortcuts([{ key: "e", does: "Export", run: () => setOpen(true) }]);
  return (
    <>
      <Button look="plain" icon="download" onClick={() => setOpen(true)}>
        Export
      </Button>
      {isOpen.value && (
        <Dialog title="Export" onClose={close}>
          <Choices close={close} />
        </Dialog>
      )}
    </>
  );
}
