import { typedNumber, withUnit } from "../format";
import { noValue } from "../palette";
import type { Quantity, Scope } from "../results/quantity";
import { caveat, comparedRun, lastRun } from "../state/runs";
import { t } from "../words";
import { colourings, labelling, type Scale, showArrows } from "./colouring";

const isResult = ({ key }: Quantity) => key.startsWith("result:");

const Swatch = ({ colour, word }: { colour: string; word: string }) => (
  <span class="swatch">
    <i style={{ background: colour }} />
    {word}
  </span>
);

function Ramp({ scale: { colours, breaks, quantity }, name }: { scale: Scale; name: string }) {
  const setBreak = (i: number, input: HTMLInputElement) => {
    const limit = typedNumber(input.value);
    if (Number.isFinite(limit)) colourings[quantity.scope].setBreaks(breaks.with(i, limit));
    else input.value = String(breaks[i]);
  };
  return (
    <div>
      <div class="ramp">
        {colours.map((colour) => (
          <i style={{ background: colour }} />
        ))}
      </div>
      <div class="breaks" style={{ paddingInline: `${50 / colours.length}%` }}>
        {breaks.map((limit, i) => (
          <input
            aria-label={t("{name}: limit {number}", { name, number: i + 1 })}
            title={String(limit)}
            value={limit}
            onChange={(event) => setBreak(i, event.currentTarget)}
          />
        ))}
      </div>
    </div>
  );
}

function ScopeLegend({ scope, name }: { scope: Scope; name: string }) {
  const { offered, scale: scaleSignal, chosenKey, paint } = colourings[scope];
  const scale = scaleSignal.value;
  const group = (label: string, quantities: Quantity[]) =>
    quantities.length > 0 && (
      <optgroup key={label} label={label}>
        {quantities.map((quantity) => (
          <option key={quantity.key} value={quantity.key}>
            {withUnit(quantity)}
          </option>
        ))}
      </optgroup>
    );
  const showsResult = scale && isResult(scale.quantity);
  return (
    <div class={`legend-of ${scope}s`}>
      <label class="row">
        <span>{name}</span>
        <select
          class="grow"
          value={scale?.quantity.key ?? ""}
          onChange={(event) => (chosenKey.value = event.currentTarget.value)}
        >
          <option value="">{t("No colour")}</option>
          {group(t("Results"), offered.value.filter(isResult))}
          {group(
            t("Inputs"),
            offered.value.filter((quantity) => !isResult(quantity)),
          )}
        </select>
      </label>
      {showsResult && comparedRun.value && <b>{scale.before ? t("Change since the run before") : t("Not compared")}</b>}
      {scale && !scale.categories && <Ramp scale={scale} name={name} />}
      <div class="row wrap">
        {scale?.categories?.map(([, word], i) => (
          <Swatch colour={scale.colours[i]!} word={word} />
        ))}
        {scale && paint.value.classes.includes(0) && <Swatch colour={noValue} word={t("No value")} />}
        {showsResult && caveat.value && <span class="tag caution">{caveat.value}</span>}
      </div>
    </div>
  );
}

export const Legend = () => (
  <details class="legend card" open>
    <summary>{t("Legend")}</summary>
    <ScopeLegend scope="node" name={t("Nodes")} />
    <ScopeLegend scope="link" name={t("Links")} />
    <label class="row">
      <span>{t("Labels")}</span>
      <select
        class="grow"
        value={labelling.value}
        onChange={(event) => (labelling.value = event.currentTarget.value as "none")}
      >
        <option value="none">{t("No labels")}</option>
        <option value="ids">{t("IDs")}</option>
        <option value="values">{t("Values")}</option>
      </select>
    </label>
    <label class="row" hidden={!lastRun.value?.times.length}>
      <input
        type="checkbox"
        checked={showArrows.value}
        onChange={(event) => (showArrows.value = event.currentTarget.checked)}
      />
      {t("Flow arrows")}
    </label>
  </details>
);
