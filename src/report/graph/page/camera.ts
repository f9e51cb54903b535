import { boundsOf, type Box, type DiagramLayout, type Coordinates, type Size } from "./geometry.js";

/** At this scale the smallest text of a drawing, which is set at 11 px, can still be read. */
export const READABLE_SCALE = 0.9;
export const SCALES: [least: number, most: number] = [0.02, 8];
const MARGIN = { width: 40, height: 32 };

/** The point of the drawing that is in the middle of the room, and the scale. Neither changes with the room's size. */
export interface Camera extends Coordinates {
  scale: number;
}

export function scaleToFit({ width, height }: Size, room: Size): number {
  return Math.min(1.25, room.width / (width + MARGIN.width), room.height / (height + MARGIN.height));
}

export function showingAll({ bounds }: DiagramLayout, room: Size): Camera {
  return { x: bounds.x, y: bounds.y, scale: scaleToFit(bounds, room) };
}

/** Shows all of a drawing if its text can then be read, and otherwise the part around the given boxes. */
export function opening(layout: DiagramLayout, room: Size, boxes: Box[]): Camera {
  const all = showingAll(layout, room);
  // The names on a map keep their size at any scale.
  if (layout.style === "map" || all.scale >= READABLE_SCALE) return all;
  return revealing({ ...all, scale: READABLE_SCALE }, room, boxes);
}

/** Moves the camera no further than it takes to show the boxes. */
export function revealing(camera: Camera, room: Size, boxes: Box[]): Camera {
  if (boxes.length === 0) return camera;
  const { scale } = camera;
  const shown = fitting(boxes, room, scale);
  const near = (axis: "x" | "y", side: keyof Size): number =>
    clamp(camera[axis], shown[axis], Math.max(0, (room[side] / scale - shown[side] - MARGIN[side]) / 2));
  return { x: near("x", "width"), y: near("y", "height"), scale };
}

/** Whether a part of the drawing is out of sight. */
export function isCropped({ bounds }: DiagramLayout, room: Size, { x, y, scale }: Camera): boolean {
  const reach = (offset: number, side: keyof Size): number =>
    (Math.abs(offset) * 2 + bounds[side]) * scale - room[side];
  return reach(x - bounds.x, "width") > 1 || reach(y - bounds.y, "height") > 1;
}

/** The bounds of as many of the first boxes as fit in the room together. */
function fitting(boxes: Box[], room: Size, scale: number): Box {
  const all = boxes.map((_, index) => boundsOf(boxes.slice(0, index + 1)));
  return all.findLast(({ width, height }) => width * scale <= room.width && height * scale <= room.height) ?? all[0]!;
}

function clamp(value: number, middle: number, slack: number): number {
  return Math.max(middle - slack, Math.min(middle + slack, value));
}

/** A layout depends on its room, so a saved camera comes with the room that its drawing was laid out for. */
export function formatZoom({ scale, x, y }: Camera, { width, height }: Size): string {
  return [Number(scale.toPrecision(4)), ...[x, y, width, height].map(Math.round)].join(",");
}

export function parseZoom(text = ""): { camera: Camera; room: Size } | undefined {
  const numbers = text.split(",").map(Number);
  const [scale = 0, x = 0, y = 0, width = 0, height = 0] = numbers;
  const isValid = numbers.every(Number.isFinite) && scale > 0 && width >= 1 && height >= 1;
  return isValid ? { camera: { scale: Math.min(scale, SCALES[1]), x, y }, room: { width, height } } : undefined;
}
