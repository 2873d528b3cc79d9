import { useLayoutEffect, useRef } from "preact/hooks";
import { ControlsPanel, CurvesPanel, OptionsPanel, PatternsPanel } from "../edit/DataPanels";
import { ElementPanel } from "../edit/ElementPanel";
import { model, projectNumber } from "../state/project";
import { type SideTab, sideTab } from "../state/selection";
import { StudyPanel } from "../studies";
import { t } from "../words";
import { Tabs } from "./Tabs";

const panels = { element: ElementPanel, patterns: PatternsPanel, curves: CurvesPanel, options: OptionsPanel };

export function SidePanel() {
  const view = model.value?.view;
  const tab = view ? sideTab.value : "study";
  const studyShown = useRef(false);
  studyShown.current ||= tab === "study";
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void (scroller.current!.scrollTop = 0), [tab]);
  const tabs: { key: SideTab; name: string }[] = [
    { key: "element", name: t("Element") },
    { key: "patterns", name: t("Patterns") },
    { key: "curves", name: t("Curves") },
    { key: "controls", name: t("Controls") },
    { key: "options", name: t("Options") },
    { key: "study", name: t("Study") },
  ];
  const Panel = tab !== "study" && tab !== "controls" && panels[tab];
  return (
    <aside class="side">
      <Tabs
        label={t("Model")}
        panel="side-panel"
        tabs={view ? tabs : tabs.slice(-1)}
        current={tab}
        onChoose={(key) => (sideTab.value = key)}
      />
      <div ref={scroller} id="side-panel" class="scrolls" role="tabpanel">
        <div key={projectNumber.value}>
          {view && Panel && <Panel view={view} />}
          {/* Rules that were refused stay as typed, while the user looks something up. */}
          <div hidden={tab !== "controls"}>{view && <ControlsPanel view={view} />}</div>
        </div>
        <div hidden={tab !== "study"}>{studyShown.current && <StudyPanel />}</div>
      </div>
    </aside>
  );
}
