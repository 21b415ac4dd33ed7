/** How a drawing is fitted to the room that the page gives it. It is never scaled below 1. */

/** From this width a figure runs across the page. Below it, it runs down. */
export const WIDE = 720;
const WIDEST = 1000;
const NARROWEST = 300;
const WIDEST_NARROW = 420;

/** The space round a drawing, both sides together, for the strokes at its edges. */
export const MARGIN = { width: 4, height: 2 } as const;

/** Every wide drawing is whole in this size, which with its margin is 880 by 320 pixels. */
export const STANDARD_ROOM = { width: 880 - MARGIN.width, height: 320 - MARGIN.height } as const;

/** Up to this scale, spare room enlarges the type. Beyond it, the layout is widened first. */
const COMFORTABLE_SCALE = 1.25;
/** The scale moves in steps, so that a small change of the room leaves the drawing as it is. */
const SCALE_STEPS = 20;

/** The size to lay a drawing out for, and the scale at which it then fills the room. */
export interface Fit {
  readonly width: number;
  readonly height: number;
  readonly scale: number;
}

/** Fits a drawing to a room of this many CSS pixels. */
export function fitToRoom(roomWidth: number, roomHeight: number): Fit {
  const isWide = roomWidth >= WIDE + MARGIN.width;
  const byWidth = Math.max(
    Math.min(COMFORTABLE_SCALE, roomWidth / (STANDARD_ROOM.width + MARGIN.width)),
    roomWidth / (WIDEST + MARGIN.width),
  );
  const byHeight = roomHeight / (STANDARD_ROOM.height + MARGIN.height);
  const scale = Math.max(1, Math.floor(Math.min(byWidth, byHeight) * SCALE_STEPS) / SCALE_STEPS);
  const width = Math.floor(roomWidth / scale) - MARGIN.width;
  return {
    width: Math.max(NARROWEST, Math.min(isWide ? WIDEST : WIDEST_NARROW, width)),
    height: Math.floor(roomHeight / scale) - MARGIN.height,
    scale,
  };
}
