// All the members on the track: a faint path for each, and a dot where it is at the cursor.
import type { TraceData } from "../document/data.js";
import { element } from "./dom.js";
import { pointAt, pointsOf, type TrackPoint } from "./pairs.js";
import { RUN_COLOURS } from "./style.js";
import type { View } from "./view.js";

/** How near, in pixels, the mouse must come to a dot. */
const REACH = 10;
const RADIUS = 3;

export type Place = (point: TrackPoint) => [left: number, top: number];

interface MemberTrack {
  readonly name: string;
  readonly run: number;
  readonly x: TraceData;
  readonly y: TraceData;
}

export class MemberDots {
  /** It lies over the chart, so that the cursor can move the dots without drawing the paths again. */
  readonly canvas = element("canvas", { id: "member-dots" });
  /** Each member's path within the visible ticks. */
  paths: readonly (readonly TrackPoint[])[] = [];
  #tracks: readonly MemberTrack[] = [];

  constructor(
    private readonly view: View,
    private readonly place: Place,
  ) {}

  /** Catches up with the members, and with the visible ticks. */
  reload(): void {
    const { data, range } = this.view;
    const members = data.groups.flatMap((group) => group.members);
    this.#tracks = members.flatMap(({ name, tracks }) => tracks.map((track, run) => ({ name, run, ...track })));
    this.paths = this.#tracks.map(({ x, y }) => pointsOf(x, y, range));
  }

  draw(width: number, height: number): void {
    // Setting the size also clears it.
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const pen = this.canvas.getContext("2d") as CanvasRenderingContext2D;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.globalAlpha = this.view.member ? 0.4 : 1;
    for (const { x, y, run } of this.#tracks) {
      pen.fillStyle = RUN_COLOURS[run] as string;
      pen.beginPath();
      pen.arc(...this.place(pointAt(x, y, this.view.tick)), RADIUS, 0, 2 * Math.PI);
      pen.fill();
    }
  }

  /** The name of the member whose dot is under the mouse. */
  memberAt({ clientX, clientY }: MouseEvent): string | undefined {
    const area = this.canvas.getBoundingClientRect();
    let nearest: { name?: string; distance: number } = { distance: REACH };
    for (const { name, x, y } of this.#tracks) {
      const [left, top] = this.place(pointAt(x, y, this.view.tick));
      const distance = Math.hypot(area.left + left - clientX, area.top + top - clientY);
      if (distance < nearest.distance) nearest = { name, distance };
    }
    return nearest.name;
  }
}
