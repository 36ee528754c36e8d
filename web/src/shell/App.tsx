import "./shell.css";
import { computed } from "@preact/signals";
import { useErrorBoundary } from "preact/hooks";
import { Button } from "../controls";
import { dismiss, notices } from "../room/notices";
import { canControl, frame, link, room, send, state, viewState } from "../room/store";
import { Restarted } from "../share/Restarted";
import { views } from "../views/registry";
import { reportExplained } from "./failures";
import { PlayBar } from "./PlayBar";
import { TopBar } from "./TopBar";

const STARTING = "Starting the engine. Its very first start takes some seconds.";

const viewName = computed(() => state.value?.room.view);
const run = computed(() => state.value?.room.run);
const isReady = computed(() => frame.value !== undefined && viewState.value != null);

function Waiting() {
  if (room.value?.status === "failed") {
    return (
      <div class="waiting" role="alert">
        <p>This run has stopped: {room.value.failure}</p>
        {canControl.value && <Button onClick={() => send({ type: "restart" })}>Start again</Button>}
      </div>
    );
  }
  return (
    <div class="waiting" role="status">
      <svg viewBox="0 0 20 24" aria-hidden="true">
        <path d="M0 0h20v4H0z" />
        <path d="M0 6h12v10H0z" />
        <path d="M14 6h6v18h-6z" />
        <path d="M0 18h12v6H0z" />
      </svg>
      <p>{room.value ? STARTING : "Connecting to the server…"}</p>
    </div>
  );
}

function CurrentView() {
  const [error, retry] = useErrorBoundary(reportExplained);
  const view = views.find(({ name }) => name === viewName.value);
  if (error) {
    return (
      <div class="waiting" role="alert">
        <p>{`Run ${run.value} could not be drawn: ${error}`}</p>
        <Button onClick={retry}>Try again</Button>
      </div>
    );
  }
  return view && isReady.value ? <view.Component /> : <Waiting />;
}

function Notices() {
  return (
    <div class="notices">
      {link.value === "lost" && (
        <p class="notice refusal" role="alert">
          The connection to the server is lost. Reconnecting…
        </p>
      )}
      <Restarted />
      {isReady.value && room.value?.status === "compiling" && (
        <p class="notice" role="status">
          {STARTING}
        </p>
      )}
      {notices.value.map((notice) => (
        <p
          key={notice.message}
          class={`notice ${notice.tone}`}
          role={notice.tone === "refusal" ? "alert" : "status"}
        >
          <span>{notice.message}</span>
          <Button look="plain" icon="close" label="Dismiss" onClick={() => dismiss(notice)} />
        </p>
      ))}
    </div>
  );
}

export function App() {
  return (
    <>
      <TopBar />
      <main>
        <CurrentView key={viewName.value} />
      </main>
      <PlayBar />
      <Notices />
    </>
  );
}
