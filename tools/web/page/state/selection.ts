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
