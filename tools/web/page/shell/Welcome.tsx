import { chooseFiles, newModel } from "../state/opening";
import { t } from "../words";
import { examples, openExample } from "./examples";
import { Icon } from "./Icon";

export const Examples = ({ onChoose }: { onChoose?: () => void }) => (
  <div class="examples">
    {examples().map((example) => (
      <button
        aria-label={example.title}
        onClick={() => {
          onChoose?.();
          openExample(example);
        }}
      >
        <b>{example.title}</b>
        <span class="hint">{example.summary}</span>
      </button>
    ))}
  </div>
);

export const Welcome = () => (
  <main class="welcome scrolls">
    <div class="stack">
      <h1>{t("See, change and study a water network")}</h1>
      <p class="hint">{t("Everything is computed on this computer. Your files are sent nowhere.")}</p>
      <div class="drop-zone">
        <Icon name="open" />
        <h2>{t("Drop a model here")}</h2>
        <p class="hint">{t("An EPANET .inp or .net file, with any study files.")}</p>
        <div class="row">
          <button class="primary" onClick={chooseFiles}>
            {t("Choose files")}
          </button>
          <button onClick={() => void newModel()}>{t("New model")}</button>
        </div>
      </div>
      <h3>{t("Examples")}</h3>
      <Examples />
    </div>
  </main>
);
