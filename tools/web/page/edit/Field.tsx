import type { PropertyInfo } from "../protocol/model";
import { withUnit } from "../format";
import { t } from "../words";
import { type Commit, draftHandlers, useDraft } from "./draft";

export const Refusal = ({ text }: { text: string | undefined }) =>
  text === undefined ? null : (
    <p class="message bad" role="alert">
      {t("Not applied.")} {text}
    </p>
  );

interface FieldProps extends Pick<PropertyInfo, "label" | "type" | "choices"> {
  unit?: string;
  value: string;
  commit: Commit<string>;
  rows?: number;
}

/** One value of the model. It is sent on Enter, or on leaving the field. */
export function Field({ label, unit, type, choices = [], value, commit, rows }: FieldProps) {
  const draft = useDraft(value, commit);
  const shared = {
    ...draftHandlers(draft, type === "lines"),
    value: draft.value,
    "aria-invalid": draft.refusal !== undefined,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => {
      draft.type(currentTarget.value);
      if (type === "choice") draft.send();
    },
  };
  const offered = choices.some((choice) => choice.value === value) ? choices : [{ value, label: value }, ...choices];
  return (
    <label class={rows ? "stack" : "field"}>
      <span>{withUnit({ label, unit })}</span>
      {type === "choice" ? (
        <select {...shared}>
          {offered.map((choice) => (
            <option key={choice.value} value={choice.value}>
              {choice.label}
            </option>
          ))}
        </select>
      ) : type === "lines" ? (
        <textarea
          {...shared}
          class={rows ? "code" : undefined}
          rows={rows ?? Math.min(4, draft.value.split("\n").length)}
          spellcheck={false}
        />
      ) : (
        <input {...shared} autocomplete="off" spellcheck={false} />
      )}
      <Refusal text={draft.refusal} />
    </label>
  );
}
