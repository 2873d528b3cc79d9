// The built-in examples, from networks/.

import packed from "built:examples";
import { fromBase64 } from "../engine/program";
import { openFiles } from "../state/opening";
import { t } from "../words";

export interface Example {
  title: string;
  summary: string;
  /** Its files' paths begin with one of these. */
  paths: string[];
}

export const examples = (): Example[] => [
  {
    title: t("Town"),
    summary: t("Three pressure zones with tanks, controls and chlorine, over three days."),
    paths: ["town."],
  },
  {
    title: t("Gravity main"),
    summary: t("A long main over a ridge. How fast may its valve shut?"),
    paths: ["gravity-main."],
  },
  {
    title: t("Pumping station"),
    summary: t("A pump and its rising main, and the surge when the power fails."),
    paths: ["pumping-station"],
  },
  {
    title: t("Pumping main"),
    summary: t("Choose an isolating valve from a catalogue."),
    paths: ["pumping-main.", "valves.csv"],
  },
  {
    title: t("Fire sprinklers"),
    summary: t("Sprinklers, a hose and a fire pump, in US units."),
    paths: ["sprinklers."],
  },
  {
    title: t("Draft with mistakes"),
    summary: t("An EPANET project with three mistakes for the doctor to find."),
    paths: ["draft."],
  },
  {
    title: t("Village"),
    summary: t("A layout whose demands and pipe sizes are yet to be designed."),
    paths: ["village/"],
  },
  { title: t("Sewer"), summary: t("A hillside's sanitary sewer, to be checked and designed."), paths: ["sewer/"] },
];

export function openExample({ paths }: Example) {
  const own = Object.entries(packed).filter(([path]) => paths.some((start) => path.startsWith(start)));
  void openFiles(new Map(own.map(([path, text]) => [path.slice(path.lastIndexOf("/") + 1), fromBase64(text)])), true);
}
