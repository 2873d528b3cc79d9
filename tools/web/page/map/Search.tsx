import { useMemo, useState } from "preact/hooks";
import { sought } from "../state/selection";
import { t } from "../words";
import { kindName } from "../words/kinds";
import type { Geometry, Placed } from "./geometry";
import { pointAt, targets } from "./tools";

const mostMatches = 8;

/** The very ID first, then it in another case, then those that begin with it, then those that hold it. */
function matches(geometry: Geometry, text: string, kinds: readonly Placed["kind"][]): Placed[] {
  const lower = text.toLowerCase();
  const ranks: Placed[][] = [[], [], [], []];
  for (const scope of text ? (["node", "link"] as const) : []) {
    geometry.view[`${scope}Ids`].forEach((id, index) => {
      const place = id.toLowerCase().indexOf(lower);
      const rank = ranks[id === text ? 0 : place > 0 ? 3 : id.length === text.length ? 1 : 2]!;
      if (place < 0 || rank.length >= mostMatches) return;
      const element = geometry.element(scope, index);
      if (kinds.includes(element.kind)) rank.push(element);
    });
  }
  return ranks.flat().slice(0, mostMatches);
}

export function Search({ geometry }: { geometry: Geometry }) {
  const [text, setText] = useState("");
  const [active, setActive] = useState(-1);
  const found = useMemo(() => matches(geometry, text.trim(), targets.value), [geometry, text, targets.value]);
  const type = (typed: string) => {
    setText(typed);
    setActive(-1);
  };
  const take = (element: Placed) => {
    type("");
    pointAt(element, geometry.centre(element));
    sought.value = element;
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if ((event.key === "ArrowDown" || event.key === "ArrowUp") && found.length > 0) {
      const next = (event.key === "ArrowDown" ? active + 1 : Math.max(active, 0) - 1 + found.length) % found.length;
      setActive(next);
      sought.value = found[next];
    } else if (event.key === "Enter" && found.length > 0) take(found[active] ?? found[0]!);
    else if (event.key === "Escape" && text) type("");
    else return;
    event.preventDefault();
  };
  return (
    <div class="search">
      <input
        id="search"
        role="combobox"
        aria-label={t("Find by ID")}
        placeholder={t("Find by ID")}
        aria-expanded={text !== ""}
        aria-controls="matches"
        aria-activedescendant={active < 0 ? undefined : `match-${active}`}
        autocomplete="off"
        spellcheck={false}
        value={text}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={() => type("")}
      />
      <ul
        id="matches"
        class="card"
        role="listbox"
        hidden={text.trim() === ""}
        onMouseDown={(event) => event.preventDefault()}
      >
        {found.map((element, i) => (
          <li id={`match-${i}`} role="option" aria-selected={i === Math.max(active, 0)} onClick={() => take(element)}>
            <b>{element.id}</b> <span class="hint">{kindName(element.kind)}</span>
          </li>
        ))}
        {found.length === 0 && <li class="hint">{t("No such ID")}</li>}
      </ul>
    </div>
  );
}
