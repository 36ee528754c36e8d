import "./shell/language";
import "./styles/base.css";
import { render } from "preact";
import { course } from "./recording/course";
import { playing } from "./recording/player";
import { readTape } from "./recording/tape";
import { socket } from "./room/socket";
import { connect } from "./room/store";
import { App } from "./shell/App";
import { followAddress } from "./shell/address";
import { watchForFailures } from "./shell/failures";

const app = document.getElementById("app") as HTMLElement;
const recording = document.getElementById("recording");

watchForFailures();
if (recording) {
  readTape(recording.dataset.format, recording.textContent ?? "").then(
    (tape) => {
      connect("course" in recording.dataset ? course(tape) : playing(tape));
      render(<App />, app);
    },
    (error: Error) => {
      const refusal = `This recording cannot be played: ${error.message}.`;
      render(
        <p class="waiting" role="alert">
          {refusal}
        </p>,
        app,
      );
    },
  );
} else {
  followAddress();
  connect(socket);
  render(<App />, app);
}
