import type { LinkKind, NodeKind } from "../protocol/model";
import { t } from ".";

export const kindName = (kind: NodeKind | LinkKind) =>
  ({
    junction: t("Junction"),
    reservoir: t("Reservoir"),
    tank: t("Tank"),
    pipe: t("Pipe"),
    pump: t("Pump"),
    valve: t("Valve"),
  })[kind];

export const kindPlural = (kind: NodeKind | LinkKind) =>
  ({
    junction: t("Junctions"),
    reservoir: t("Reservoirs"),
    tank: t("Tanks"),
    pipe: t("Pipes"),
    pump: t("Pumps"),
    valve: t("Valves"),
  })[kind];
