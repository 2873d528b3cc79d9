// What pointing at the map does. A click, Enter at the map's centre and a search all end here.

import { computed, effect, signal } from "@preact/signals";
import { type LinkKind, linkKinds, type NodeKind, nodeKinds, type Point } from "../protocol/model";
import { change } from "../state/editing";
import type { Kind } from "../state/inputs";
import { projectNumber } from "../state/project";
import { lastRun } from "../state/runs";
import { dockTab, picking, select, selection } from "../state/selection";
import { t } from "../words";
import type { Placed } from "./geometry";

export type Tool = "select" | Kind | "split";

export const tool = signal<Tool>("select");
/** The link that is being drawn. */
export const sketch = signal<{ from: string; vertices: Point[] } | undefined>(undefined);

export function takeTool(next: Tool) {
  tool.value = next;
  sketch.value = undefined;
}
effect(() => {
  void projectNumber.value;
  takeTool("select");
});

const addsLink = (some: Tool): some is LinkKind => linkKinds.includes(some as LinkKind);
const addsNode = (some: Tool): some is NodeKind => nodeKinds.includes(some as NodeKind);

/** The kinds of element that can now be pointed at. */
export const targets = computed<readonly Kind[]>(() => {
  if (picking.value) return picking.value.kinds;
  if (tool.value === "split") return ["pipe"];
  if (tool.value === "junction") return [...nodeKinds, "pipe"];
  return tool.value === "select" ? [...nodeKinds, ...linkKinds] : nodeKinds;
});

export const prompt = computed(() => {
  if (picking.value) return picking.value.prompt;
  if (tool.value === "split") return t("Click a pipe where it is to be split.");
  if (tool.value === "junction") return t("Click to place a junction. One on a pipe splits it.");
  if (addsNode(tool.value)) return t("Click where it is to be placed.");
  if (addsLink(tool.value))
    return sketch.value ? t("Click any bends, and then the end node.") : t("Click the start node.");
  return "";
});

function extendSketch(kind: LinkKind, element: Placed | undefined, at: Point) {
  const begun = sketch.value;
  if (!begun) {
    if (element) sketch.value = { from: element.id, vertices: [] };
  } else if (!element) {
    sketch.value = { ...begun, vertices: [...begun.vertices, at] };
  } else if (element.id !== begun.from) {
    sketch.value = undefined;
    void change({ op: "add_link", kind, ...begun, to: element.id });
  }
}

/** `element` is of one of the `targets`. */
export function pointAt(element: Placed | undefined, at: Point) {
  const current = tool.value;
  if (picking.value) {
    if (element) picking.value.finish({ scope: element.scope, id: element.id });
  } else if (addsLink(current)) {
    extendSketch(current, element, at);
  } else if (element?.kind === "pipe" && current !== "select") {
    void change({ op: "split", id: element.id, at });
  } else if (element) {
    select(element);
    if (lastRun.value?.times.length && dockTab.value !== "table") dockTab.value = "plot";
  } else if (addsNode(current)) {
    void change({ op: "add_node", kind: current, at });
  } else {
    selection.value = undefined;
  }
}

/** Gives up the last thing that was begun. */
export function backOut() {
  if (picking.value) picking.value.finish(undefined);
  else if (sketch.value) sketch.value = undefined;
  else if (tool.value !== "select") takeTool("select");
  else selection.value = undefined;
}
