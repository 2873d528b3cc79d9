// What the user is looking at, and what is marked on the map.

import { signal } from "@preact/signals";
import type { ElementRef, LinkKind, NodeKind } from "../protocol/model";

export const selection = signal<ElementRef | undefined>(undefined);
/** The IDs of the links that the map marks, such as a study's main. */
export const route = signal<readonly string[]>([]);

/** What fills the page beside the side panel. */
export const mainView = signal<"map" | "report">("map");
export type SideTab = "element" | "patterns" | "curves" | "controls" | "options" | "study";
export const sideTab = signal<SideTab>("element");
export type DockTab = "findings" | "run" | "plot" | "table";
export const dockTab = signal<DockTab>("findings");
export const dockSize = signal<"shut" | "usual" | "tall">("usual");

export function showDock(tab: DockTab) {
  dockTab.value = tab;
  if (dockSize.peek() === "shut") dockSize.value = "usual";
}

/** The map centres on each element that is put here. */
export const sought = signal<ElementRef | undefined>(undefined);
export const chosenPattern = signal("");
export const chosenCurve = signal("");

/** Shows an element's properties, unless the user is filling in a study. */
export function select(element: ElementRef) {
  if (element.scope === "pattern") {
    chosenPattern.value = element.id;
    sideTab.value = "patterns";
  } else if (element.scope === "curve") {
    chosenCurve.value = element.id;
    sideTab.value = "curves";
  } else {
    selection.value = { scope: element.scope, id: element.id };
    if (sideTab.peek() !== "study") sideTab.value = "element";
  }
}

export function goTo(element: ElementRef) {
  mainView.value = "map";
  select(element);
  sought.value = { ...element };
}

export interface Picking {
  prompt: string;
  kinds: readonly (NodeKind | LinkKind)[];
  finish: (picked: ElementRef | undefined) => void;
}
export const picking = signal<Picking | undefined>(undefined);

/** Asks for an element of one of `kinds`, by a click on the map or a search. Undefined if the user gives up. */
export function pickOnMap(prompt: string, kinds: Picking["kinds"]): Promise<ElementRef | undefined> {
  picking.peek()?.finish(undefined);
  mainView.value = "map";
  return new Promise((resolve) => {
    const finish = (picked: ElementRef | undefined) => {
      picking.value = undefined;
      resolve(picked);
    };
    picking.value = { prompt, kinds, finish };
  });
}
