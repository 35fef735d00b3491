// What the examples' pages draw with. Lengths are in metres, with y up.

export type Pen = CanvasRenderingContext2D;

interface Point {
  readonly x: number;
  readonly y: number;
}

/** Clears a canvas, and has it show `width` metres with `centre` in the middle. */
export function penFor(canvas: HTMLCanvasElement, width: number, centre: Point): Pen {
  // Setting the size also clears it.
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d") as Pen;
  const scale = canvas.width / width;
  pen.setTransform(scale, 0, 0, -scale, canvas.width / 2 - scale * centre.x, canvas.height / 2 + scale * centre.y);
  pen.lineJoin = "round";
  return pen;
}

export function line(pen: Pen, points: readonly Point[], colour: string, width: number): void {
  pen.beginPath();
  for (const { x, y } of points) pen.lineTo(x, y);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

export function disc(pen: Pen, { x, y }: Point, radius: number, colour: string): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
}
