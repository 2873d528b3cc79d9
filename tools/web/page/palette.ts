// Colours that stay apart for the colour-blind. Each ramp runs steadily from dark to light or back.

export const nodeRamp = ["#2a0a73", "#8b1fa0", "#d3506f", "#f89540", "#f7dc3b"];
export const linkRamp = ["#a9c9d8", "#4fb0c0", "#2a7fc1", "#27449c", "#130f4a"];
/** From a fall, through no change, to a rise. */
export const changeRamp = ["#17508f", "#6fb1dc", "#c9ced4", "#f5a54a", "#a84300"];
/** Okabe and Ito's set, without its yellow, which is lost on white. */
export const distinct = ["#0072b2", "#d55e00", "#000000", "#cc79a7", "#e69f00", "#56b4e9", "#009e73"];

export const ink = "#1c2733";
export const paper = "#fbfcfd";
export const uncoloured = "#7d8a98";
export const noValue = "#e2ddd3";
export const marker = "#00a878";
