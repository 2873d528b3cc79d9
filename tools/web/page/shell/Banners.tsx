// What must not be missed about the results that are shown.

import { hoursAndMinutes } from "../format";
import { comparedRun, lastRun, type Run, runModel, running, stale, untrusted } from "../state/runs";
import { showDock } from "../state/selection";
import { t } from "../words";

/** What the verdict leaves unsaid. */
function consequence({ ending, times }: Run): string {
  const last = times.at(-1);
  if (ending !== "failed") return "";
  return last === undefined
    ? t("There are no results.")
    : t("Its results end at {time}.", { time: hoursAndMinutes(last) });
}

export function Banners() {
  const run = lastRun.value;
  if (!run) return null;
  const failed = untrusted(run);
  return (
    <div class="banners">
      {(failed || (run.verdict.tone === "caution" && !stale.value)) && (
        <div class={`banner row ${failed ? "bad" : "caution"}`} role="alert">
          <p class="grow">
            <b>{run.verdict.label}.</b> {consequence(run)}
          </p>
          <button onClick={() => showDock("run")}>{t("See why")}</button>
        </div>
      )}
      {stale.value && (
        <div class="banner row caution" role="status">
          <p class="grow">
            <b>{t("The results are out of date.")}</b> {t("The model has changed since it was run.")}
          </p>
          <button disabled={running.value} onClick={() => void runModel()}>
            {t("Run again")}
          </button>
        </div>
      )}
      {untrusted(comparedRun.value) && (
        <p class="banner caution">
          {t("The run before cannot be relied on: {verdict}", { verdict: comparedRun.value!.verdict.label })}
        </p>
      )}
    </div>
  );
}
