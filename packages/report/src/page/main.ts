// The script of a report's page.
import type { PageData } from "../document/data.js";
import { addControls } from "./controls.js";
import { byId } from "./dom.js";
import { addGraph } from "./graph.js";
import { addMembers } from "./members.js";
import { addPlots } from "./plots.js";
import { addDetail, addTable } from "./table.js";
import { addTimeline } from "./timeline.js";
import { addTrack } from "./track.js";
import { View } from "./view.js";
import { addWhy } from "./why.js";

async function unpack(base64: string): Promise<PageData> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

async function main(): Promise<void> {
  const view = new View(await unpack(byId("data").textContent ?? ""));
  view.showMember(view.data.failedMember);
  for (const add of [addControls, addTimeline, addTrack, addMembers, addPlots, addDetail, addWhy, addTable, addGraph])
    add(view);
  byId("loading").remove();
}

main().catch((error: unknown) => {
  byId("loading").textContent = `This report could not be shown: ${error}`;
});
