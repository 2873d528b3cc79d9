import { t } from "../words";

const keys = () => [
  ["Ctrl+O, Ctrl+S", t("Open files, save the model")],
  ["Ctrl+Z, Ctrl+Y", t("Undo, redo")],
  ["Ctrl+Enter", t("Run the model")],
  ["/", t("Find by ID. It stands for a click on that element, with any tool.")],
  ["1 … 8", t("Take one of the map's tools")],
  ["Esc", t("Give up what was begun")],
  ["← ↑ → ↓, +, -, 0", t("On the map: pan, zoom, and show the whole network")],
  ["Enter", t("On the map: click at the centre")],
  ["Shift+← ↑ → ↓", t("On the map: move the selected node, or else pan finely")],
  ["Insert", t("On the map: add or remove a bend of the selected link, as a double click does")],
  ["Delete", t("On the map: delete the selected element")],
];

export const Help = () => (
  <>
    <p>
      {t("Drag the map to pan it, and turn the wheel to zoom. To move a node or a bend, select it and then drag it.")}
    </p>
    <dl class="keys">
      {keys().map(([key, meaning]) => (
        <div>
          <dt>{key}</dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
    <details>
      <summary>{t("Licences")}</summary>
      <pre class="licences" tabIndex={0}>
        {document.getElementById("licences")?.textContent}
      </pre>
    </details>
  </>
);
