import { computed } from "@preact/signals";
import { MapView } from "../map/MapView";
import { jobs } from "../state/jobs";
import { model, sideFiles } from "../state/project";
import { tasks } from "../state/requests";
import { mainView } from "../state/selection";
import { StudyReport } from "../studies";
import { t } from "../words";
import { Banners } from "./Banners";
import { QuestionDialog } from "./Dialog";
import { Dock } from "./Dock";
import { Header } from "./Header";
import { Notices } from "./Notices";
import { SidePanel } from "./SidePanel";
import { Welcome } from "./Welcome";
import { filesOverhead } from "./window";

const busy = computed(() => tasks.value > 0 || jobs.value.length > 0);

function ModelView() {
  if (!model.value)
    return <p class="empty">{t("No model is open. Choose a study beside this, or drop a model here.")}</p>;
  const { geometry } = model.value;
  return (
    <>
      <Banners />
      {geometry ? (
        <MapView geometry={geometry} />
      ) : (
        <p class="empty">{t("There is nothing to draw until the errors below are mended.")}</p>
      )}
      <Dock />
    </>
  );
}

const Workspace = () => (
  <div class="workspace">
    <main hidden={mainView.value !== "map"}>
      <ModelView />
    </main>
    <main hidden={mainView.value !== "report"}>
      <StudyReport />
    </main>
    <SidePanel />
  </div>
);

export const App = () => (
  <div class="app" aria-busy={busy}>
    <Header />
    {model.value || sideFiles.value.size > 0 ? <Workspace /> : <Welcome />}
    <Notices />
    <QuestionDialog />
    {filesOverhead.value && <div class="drop-veil">{t("Drop to open")}</div>}
  </div>
);
