import type { StudyMessage } from "../protocol/studies";
import { goTo } from "../state/selection";
import { t } from "./words";

const tones = { error: "bad", warning: "caution", note: "plain" };

export function Messages({ messages }: { messages: StudyMessage[] }) {
  const names = { error: t("Error"), warning: t("Warning"), note: t("Note") };
  return messages.map(({ severity, place, text, element }, index) => (
    <p key={index} class={`message ${tones[severity]}`}>
      <b>{names[severity]}:</b> {text} {place && <span class="hint">({place})</span>}{" "}
      {element && (
        <button type="button" class="link" onClick={() => goTo(element)}>
          {t("Show {id}", { id: element.id })}
        </button>
      )}
    </p>
  ));
}
