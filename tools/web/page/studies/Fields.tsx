// Any form that the engine gives. Nothing here knows one study from another.

import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { linkKinds, nodeKinds } from "../protocol/model";
import type { Field, FieldGroup } from "../protocol/studies";
import { notifyError } from "../state/notices";
import { model } from "../state/project";
import { pickOnMap, selection } from "../state/selection";
import { answer, isBareNumber, keepFile, work } from "./state";
import { t } from "./words";

const valueOf = (field: Field) => work.value.answers[field.key] ?? field.value;

/** The form's own objection, or else that of the last run to this very answer. */
function faultOf(field: Field) {
  const { tried, failure, answers } = work.value;
  if (field.fault) return tried || field.value ? field.fault : "";
  if (!failure || failure.request.answers[field.key] !== answers[field.key]) return "";
  return failure.messages.find((message) => message.field === field.key && message.severity === "error")?.text ?? "";
}

/** The ID of the element that is selected on the map, if the field takes its kind. */
function selectedFor(field: Field) {
  const [view, at] = [model.value?.view, selection.value];
  if (!view || !at) return undefined;
  const kind =
    at.scope === "node"
      ? nodeKinds[view.nodeKinds[view.nodeIds.indexOf(at.id)] ?? -1]
      : at.scope === "link" && linkKinds[view.linkKinds[view.linkIds.indexOf(at.id)] ?? -1];
  return kind && field.accepts.includes(kind) ? at.id : undefined;
}

function PickButton({ field }: { field: Field }) {
  const button = useRef<HTMLButtonElement>(null);
  const pick = async () => {
    const picked = await pickOnMap(field.label, field.accepts);
    const earlier = field.kind === "elements" ? valueOf(field).trim() : "";
    if (picked) answer(field.key, earlier ? `${earlier}; ${picked.id}` : picked.id);
    button.current?.focus();
  };
  return (
    <button
      type="button"
      ref={button}
      aria-label={t("Pick on the map: {what}", { what: field.label })}
      onClick={() => void pick()}
    >
      {t("Pick")}
    </button>
  );
}

function FileButton({ field }: { field: Field }) {
  const input = useRef<HTMLInputElement>(null);
  const add = async (chooser: HTMLInputElement) => {
    const file = chooser.files?.[0];
    if (!file) return;
    keepFile(file.name, new Uint8Array(await file.arrayBuffer()), "saved");
    answer(field.key, file.name);
    chooser.value = "";
  };
  return (
    <>
      <input type="file" hidden ref={input} onChange={(event) => void add(event.currentTarget).catch(notifyError)} />
      <button
        type="button"
        aria-label={t("Open a file: {what}", { what: field.label })}
        onClick={() => input.current?.click()}
      >
        {t("File…")}
      </button>
    </>
  );
}

function FieldRow({ field }: { field: Field }) {
  // Half a number is not yet a mistake.
  const typing = useSignal(false);
  const id = `study-${field.key}`;
  const value = valueOf(field);
  const fault = typing.value ? "" : faultOf(field);
  const selected = field.kind === "element" && !value ? selectedFor(field) : undefined;
  const shared = {
    id,
    "aria-invalid": fault !== "",
    "aria-required": field.required,
    "aria-describedby": `${id}-unit ${id}-notes`,
  };
  if (field.kind === "flag") {
    return (
      <label class="row">
        <input
          type="checkbox"
          checked={value === "true"}
          onChange={(event) => answer(field.key, String(event.currentTarget.checked))}
        />
        <span>{field.label}</span>
      </label>
    );
  }
  const isList = field.kind === "choice" || field.kind === "file";
  const isWide = isList && field.choices.some((choice) => choice.label.length > (field.kind === "file" ? 16 : 24));
  const isElement = field.accepts.length > 0;
  return (
    <div class={isWide ? "study-field study-wide" : "study-field"}>
      <label for={id}>
        <span>{field.label}</span>
        {field.required && <b aria-hidden="true">&nbsp;*</b>}
      </label>
      <div class="row">
        {isList ? (
          <select
            {...shared}
            class="grow"
            value={value}
            onChange={(event) => answer(field.key, event.currentTarget.value)}
          >
            <option value="">{field.required ? t("Choose…") : field.usual || "—"}</option>
            {field.choices.map((choice) => (
              <option key={choice.value} value={choice.value}>
                {choice.label}
              </option>
            ))}
          </select>
        ) : (
          <input
            {...shared}
            class="grow"
            value={value}
            placeholder={field.usual}
            list={field.kind === "element" ? `${id}-ids` : undefined}
            autocomplete="off"
            spellcheck={false}
            onInput={(event) => {
              typing.value = true;
              answer(field.key, event.currentTarget.value);
            }}
            onChange={() => (typing.value = false)}
            onBlur={() => (typing.value = false)}
          />
        )}
        {field.unit && (
          <span id={`${id}-unit`} class="study-unit">
            {isBareNumber(value) && field.unit}
          </span>
        )}
        {isElement && model.value?.view && <PickButton field={field} />}
        {field.kind === "file" && <FileButton field={field} />}
      </div>
      {field.kind === "element" && (
        <datalist id={`${id}-ids`}>
          {field.choices.map((choice) => (
            <option key={choice.value} value={choice.value} />
          ))}
        </datalist>
      )}
      <div id={`${id}-notes`} class="study-notes">
        {selected !== undefined && (
          <button type="button" class="link" onClick={() => answer(field.key, selected)}>
            {t("Use {id}, which is selected", { id: selected })}
          </button>
        )}
        {fault ? <p class="message bad">{fault}</p> : field.hint && <p class="hint">{field.hint}</p>}
      </div>
    </div>
  );
}

const fieldRows = (fields: Field[]) => fields.map((field) => <FieldRow key={field.key} field={field} />);

function Rows({ group }: { group: FieldGroup }) {
  const { answers } = work.value;
  const names = (answers[group.key] ?? "").split(" ").filter(Boolean);
  const add = () => {
    // A row that was removed leaves its answers, so its name is not used again.
    const isTaken = (name: string) =>
      names.includes(name) || Object.keys(answers).some((key) => key.startsWith(`${group.key}.${name}.`));
    let number = 1;
    while (isTaken(String(number))) number++;
    answer(group.key, [...names, number].join(" "));
  };
  const adder = useRef<HTMLButtonElement>(null);
  const remove = (name: string) => {
    answer(group.key, names.filter((other) => other !== name).join(" "));
    adder.current?.focus();
  };
  return (
    <>
      {group.rows.map((row) => (
        <div key={row.name} class="study-row stack">
          {fieldRows(row.fields)}
          <button type="button" class="link" onClick={() => remove(row.name)}>
            {t("Remove")}
          </button>
        </div>
      ))}
      <button type="button" ref={adder} class="study-add" onClick={add}>
        {group.addRow}
      </button>
    </>
  );
}

export function Group({ group }: { group: FieldGroup }) {
  const body = (
    <div class="stack">
      {fieldRows(group.fields)}
      {group.addRow && <Rows group={group} />}
    </div>
  );
  return group.folded ? (
    <details>
      <summary>
        {group.title}
        {group.rows.length > 0 && ` (${group.rows.length})`}
      </summary>
      {body}
    </details>
  ) : (
    <fieldset>
      {group.title && <legend>{group.title}</legend>}
      {body}
    </fieldset>
  );
}
