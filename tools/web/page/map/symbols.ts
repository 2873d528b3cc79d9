// The shape of each kind of element, as an SVG path about the origin. The map and its tools share them.

import type { Kind } from "../state/inputs";

export const shapes: Record<Kind, string> = {
  junction: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  reservoir: "M-8.5-5.5h17l-3.5 11h-10z",
  tank: "M-6.5-5q6.5-4 13 0v11.5h-13z",
  pipe: "M-7 6L7-6",
  pump: "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0M-3-4V4L4.5 0z",
  valve: "M-7-5L7 5V-5L-7 5z",
};

export const arrowShape = "M5.5 0L-4.5 4.5L-2 0L-4.5-4.5z";
