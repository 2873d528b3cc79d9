import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { linkKinds, nodeKinds } from "../protocol/model";
import { IconButton } from "../shell/Icon";
import { picking } from "../state/selection";
import { t } from "../words";
import { kindName } from "../words/kinds";
import { colourings } from "./colouring";
import { MapController, shownValue } from "./controller";
import type { Geometry } from "./geometry";
import { Legend } from "./Legend";
import { Search } from "./Search";
import { prompt, takeTool, type Tool, tool } from "./tools";

/** In the order of their keys, from 1. */
export const tools: Tool[] = ["select", ...nodeKinds, ...linkKinds, "split"];

const toolName = (some: Tool) =>
  some === "select"
    ? t("Select and move")
    : some === "split"
      ? t("Split a pipe")
      : t("Add {kind}", { kind: kindName(some).toLowerCase() });

function Tip({ controller }: { controller: MapController }) {
  const [element, pointer] = [controller.hovered.value, controller.pointer.value];
  if (!element || !pointer) return null;
  const scale = colourings[element.scope].scale.value;
  const value = shownValue(element.scope, element.index);
  return (
    <div
      class={controller.canGrab.value ? "tip grabbing" : "tip"}
      style={{ left: pointer[0] + 14, top: pointer[1] + 14 }}
    >
      {kindName(element.kind)} <b>{element.id}</b>
      {scale && value && (
        <div>{`${scale.before ? "Δ " : ""}${scale.quantity.label}: ${value} ${scale.quantity.unit}`}</div>
      )}
    </div>
  );
}

function Prompt() {
  const finish = () => (picking.value ? picking.value.finish(undefined) : takeTool("select"));
  return (
    <div class="prompt row" role="status" hidden={!prompt.value}>
      {prompt.value}
      <button onClick={finish}>{picking.value ? t("Cancel") : t("Done")}</button>
    </div>
  );
}

export function MapView({ geometry }: { geometry: Geometry }) {
  const network = useRef<HTMLCanvasElement>(null);
  const surface = useRef<HTMLCanvasElement>(null);
  const [controller, setController] = useState<MapController>();
  useLayoutEffect(() => {
    const made = new MapController(network.current!, surface.current!);
    setController(made);
    return () => made.dispose();
  }, []);
  return (
    <div class={prompt.value ? "map aiming" : "map"}>
      <canvas ref={network} class="network" aria-hidden="true" />
      <Search geometry={geometry} />
      <div class="tools card row" role="group" aria-label={t("Tools")}>
        {tools.map((some, i) => (
          <IconButton
            icon={some}
            label={toolName(some)}
            keys={String(i + 1)}
            pressed={tool.value === some}
            onClick={() => takeTool(some)}
          />
        ))}
      </div>
      <canvas
        ref={surface}
        class="surface"
        tabIndex={0}
        role="application"
        aria-label={t("Map. Arrows pan, + and - zoom, and Enter clicks at the centre.")}
      />
      <div class="crosshair" />
      <div class="zoom card">
        <IconButton icon="plus" label={t("Zoom in")} keys="+" onClick={() => controller?.camera.zoomBy(1.5)} />
        <IconButton icon="minus" label={t("Zoom out")} keys="-" onClick={() => controller?.camera.zoomBy(1 / 1.5)} />
        <IconButton icon="fit" label={t("Show the whole network")} keys="0" onClick={() => controller?.fit()} />
      </div>
      <Legend />
      <Prompt />
      {geometry.view.laidOut > 0 && (
        <p class="map-note">
          {t("Nodes with no coordinates, placed by Caudal: {count}", { count: geometry.view.laidOut })}
        </p>
      )}
      {controller && <Tip controller={controller} />}
    </div>
  );
}
