import { FindingsPanel, findings } from "../panels/FindingsPanel";
import { RunPanel } from "../panels/RunPanel";
import { PlotPanel } from "../plot/PlotPanel";
import { lastRun } from "../state/runs";
import { dockSize, type DockTab, dockTab, showDock } from "../state/selection";
import { TablePanel } from "../table/TablePanel";
import { t } from "../words";
import { IconButton } from "./Icon";
import { Tabs } from "./Tabs";
import { TimeBar } from "./TimeBar";

const panels = { findings: FindingsPanel, run: RunPanel, plot: PlotPanel, table: TablePanel };

/** The panels under the map. */
export function Dock() {
  const Panel = panels[dockTab.value];
  const size = dockSize.value;
  const tabs: { key: DockTab; name: string; count?: number }[] = [
    { key: "findings", name: t("Findings"), count: findings.value.length },
    { key: "run", name: t("Summary"), count: lastRun.value?.diagnostics.length },
    { key: "plot", name: t("Plot") },
    { key: "table", name: t("Table") },
  ];
  return (
    <section class={`dock ${size}`}>
      <div class="row dock-head">
        <Tabs label={t("Results")} panel="dock-panel" tabs={tabs} current={dockTab.value} onChoose={showDock} />
        <TimeBar />
        <IconButton
          icon="up"
          label={t("Enlarge the panel")}
          disabled={size === "tall"}
          onClick={() => (dockSize.value = size === "shut" ? "usual" : "tall")}
        />
        <IconButton
          icon="down"
          label={t("Shrink the panel")}
          disabled={size === "shut"}
          onClick={() => (dockSize.value = size === "tall" ? "usual" : "shut")}
        />
      </div>
      <div id="dock-panel" role="tabpanel" hidden={size === "shut"}>
        {size !== "shut" && <Panel />}
      </div>
    </section>
  );
}
