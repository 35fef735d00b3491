// The script of the live page.
import { byId } from "@sd-logic/report/page/dom";
import { addGraph } from "@sd-logic/report/page/graph";
import { addMembers } from "@sd-logic/report/page/members";
import { addDetail, addTable } from "@sd-logic/report/page/table";
import { addTimeline } from "@sd-logic/report/page/timeline";
import { addTrack } from "@sd-logic/report/page/track";
import { PAGE_PROTOCOL, type PageSetup, type ToPage } from "../messages.js";
import { addControls } from "./controls.js";
import { Params } from "./params.js";
import { addPicker } from "./picker.js";
import { showProgress, showState } from "./status.js";
import { Store } from "./store.js";
import { LiveView } from "./view.js";

const DRAW_MS = 80;
const RETRY_MS = 2000;

const setup = JSON.parse(byId("top").dataset.setup as string) as PageSetup;
const store = new Store(setup);
const view = new LiveView(store);
let socket: WebSocket;
let ended = false;
const params = new Params(setup, (request) => socket.send(JSON.stringify(request)));
addPicker(view, setup);
for (const add of [addControls, addTimeline, addTrack, addMembers, addDetail, addTable, addGraph]) add(view);

function receive(text: string): void {
  const message = JSON.parse(text) as ToPage;
  if (message.op === "frames") store.receive(message.frames, text.length);
  else if (message.op === "parameterValues") params.learn(message.parameters, message.id);
  else if (message.op === "status") params.refuse(message.message);
  else {
    ended = message.progress.ended;
    store.data.marks = message.overrunTicks.map((tick) => ({ tick, label: "" }));
    showProgress(message.progress);
  }
}

function connect(): void {
  socket = new WebSocket(
    `${location.origin.replace("http", "ws")}${location.pathname}${location.search}`,
    PAGE_PROTOCOL,
  );
  socket.onopen = () => {
    showState("running", "Running");
    params.connect(true);
  };
  socket.onmessage = ({ data }) => receive(data);
  socket.onclose = () => {
    params.connect(false);
    if (ended) return;
    showState("lost", "The connection is lost, and the run may have ended. Trying again.");
    setTimeout(connect, RETRY_MS);
  };
}

/** A hidden page draws nothing, and a slow one draws less often. */
function draw(): void {
  setTimeout(() => requestAnimationFrame(draw), DRAW_MS);
  view.follow();
}

connect();
draw();
