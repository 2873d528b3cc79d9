// What the user has answered, and what came of it. It is all kept here, so a run can lose none of it.

import { batch, computed, effect, signal } from "@preact/signals";
import { sameBytes } from "../bytes";
import { download } from "../download";
import { quickEngine } from "../engine/client";
import type { Bytes, Files } from "../engine/messages";
import type { Answers, Field, Form, FormRequest, StudyListing, StudyMessage, StudyOutcome } from "../protocol/studies";
import { editsDone, lastSplit } from "../state/editing";
import { runJob } from "../state/jobs";
import { describeError, notify, notifyError } from "../state/notices";
import { model, projectFiles, projectNumber, setSideFile, sideFiles } from "../state/project";
import { mainView, route } from "../state/selection";
import { language } from "../words";
import { t } from "./words";

/** All that a result depends on. */
interface Inputs {
  request: FormRequest;
  files: Files;
}

export interface Result extends Inputs {
  form: Form;
  outcome: StudyOutcome;
  written: Files;
}

interface Work {
  answers: Answers;
  /** Those with which the form's study was last saved. */
  savedAnswers?: Answers;
  /** The unit that each field last showed. */
  units?: Answers;
  /** The kind of each field that was seen to take pipes. */
  pipeFields?: Readonly<Record<string, Field["kind"]>>;
  /** The study file that stands in for the form. Null if the user chose the form. */
  file?: string | null;
  result?: Result;
  /** Of the last run, if it gave no result. */
  failure?: Inputs & { messages: StudyMessage[] };
  /** Whether Run was pressed, after which every missing answer is marked. */
  tried?: boolean;
}

const untouched: Work = { answers: {} };

export const studies = signal<readonly StudyListing[]>([]);
export const chosen = signal<string>("surge");
export const running = signal(false);
const works = signal<Readonly<Record<string, Work>>>({});
const lastDropped = signal<string | null>(null);
const filled = signal<{ study: string; form: Form } | undefined>(undefined);

export const work = computed<Work>(() => works.value[chosen.value] ?? untouched);
export const form = computed(() => (filled.value?.study === chosen.value ? filled.value.form : undefined));
export const title = computed(() => studies.value.find((study) => study.name === chosen.value)?.title ?? "");
export const studyFiles = computed(() => [...sideFiles.value.keys()].filter((name) => /\.toml$/i.test(name)));
export const ownFile = computed(() => {
  const { file = lastDropped.value } = work.value;
  return file !== null && sideFiles.value.has(file) ? file : null;
});
const answers = computed(() => work.value.answers);
export const hasUnsavedAnswers = () =>
  Object.values(works.peek()).some((each) => each.answers !== each.savedAnswers && Object.values(each.answers).some(Boolean));

const inputs = computed<Inputs>(() => ({
  request: {
    study: chosen.value,
    model: model.value?.file ?? null,
    encoding: model.value?.encoding,
    others: [...sideFiles.value.keys()],
    answers: answers.value,
    file: ownFile.value,
  },
  files: projectFiles(),
}));

/** What is no longer as it was. */
export function changedSince(then: Inputs): "model" | "study" | undefined {
  const [now, was] = [inputs.value.request, then.request];
  const differs = (name: string) => !sameBytes(then.files.get(name)!, inputs.value.files.get(name));
  if (now.model !== was.model || now.encoding !== was.encoding || (was.model !== null && differs(was.model)))
    return "model";
  const keys = Object.keys({ ...was.answers, ...now.answers });
  const reanswered = keys.some((key) => (now.answers[key] ?? "") !== (was.answers[key] ?? ""));
  // Other study files count only if this one mentions them.
  const text = work.value.result?.form.text ?? "";
  const isInput = (name: string) =>
    name === was.file || !/\.toml$/i.test(name) || text.includes(name) || Object.values(was.answers).includes(name);
  return reanswered || now.file !== was.file || was.others.filter(isInput).some(differs) ? "study" : undefined;
}

/** Only then do a result's IDs name what is on the map. */
export const isOfOpenModel = ({ request, form }: Result) =>
  request.model !== null &&
  (form.file === null || (form.textForOpenModel === null && form.text.includes(request.model)));

const currentWave = computed(() => {
  const { result } = work.value;
  return result && isOfOpenModel(result) && !changedSince(result) ? result.outcome.wave : null;
});

function update(change: Partial<Work>, study = chosen.peek()) {
  works.value = { ...works.peek(), [study]: { ...untouched, ...works.peek()[study], ...change } };
}

export const answer = (key: string, value: string) => update({ answers: { ...answers.peek(), [key]: value } });
export const chooseFile = (file: string | null) => update({ file });

/** The side files that are known, so that one that is newly dropped can be told from them. */
let known: Files = new Map();
let knownProject = projectNumber.peek();

export function keepFile(name: string, bytes: Bytes, state: "saved" | "unsaved") {
  known = new Map(known).set(name, bytes);
  setSideFile(name, bytes, state);
}

effect(() => {
  const dropped = studyFiles.value.find((name) => known.get(name) !== sideFiles.value.get(name));
  known = sideFiles.value;
  if (projectNumber.value !== knownProject) {
    knownProject = projectNumber.value;
    works.value = {};
    lastDropped.value = model.peek() ? null : (dropped ?? null);
  } else if (dropped !== undefined) {
    lastDropped.value = dropped;
    chooseFile(dropped);
  }
});

/** The text as it was last typed, which the engine's answer may lag behind. */
const typed = signal<{ bytes: Bytes; text: string } | undefined>(undefined);
export const text = computed(() =>
  typed.value && typed.value.bytes === sideFiles.value.get(ownFile.value ?? "")
    ? typed.value.text
    : (form.value?.text ?? ""),
);

function unusedName(wanted: string) {
  let name = wanted;
  for (let number = 2; sideFiles.peek().has(name); number++) name = wanted.replace(/(\.toml)?$/, `-${number}.toml`);
  return name;
}

/** An edit to the form's text makes a study file of it. The form keeps its answers. */
export function editText(edited: string) {
  const name = ownFile.peek() ?? unusedName(form.peek()?.file ?? "study.toml");
  const bytes = new TextEncoder().encode(edited);
  batch(() => {
    typed.value = { bytes, text: edited };
    keepFile(name, bytes, "unsaved");
    chooseFile(name);
  });
}

async function fill({ request, files }: Inputs) {
  const needed = new Map([...files].filter(([name]) => name === request.model || name === request.file));
  const args = { ...request, language: language.peek() };
  return (await quickEngine.request<Form>("fill_form", args, { files: needed })).answer;
}

export const isBareNumber = (typed: string) => /^[\d\s.,'eE+−-]*$/.test(typed);

/** If the model's units have changed, a bare number is given the unit in which it was typed. Says whether any was. */
function show(study: string, form: Form) {
  const { answers, units, pipeFields } = works.peek()[study] ?? untouched;
  const fields = form.groups.flatMap((group) => [...group.fields, ...group.rows.flatMap((row) => row.fields)]);
  const pinned = fields.flatMap(({ key, unit }) => {
    const [typed, was] = [answers[key]?.trim(), units?.[key]];
    return typed && was && was !== unit && isBareNumber(typed) ? [[key, `${typed} ${was}`] as const] : [];
  });
  const ofPipes = fields.filter(({ accepts }) => accepts.includes("pipe")).map(({ key, kind }) => [key, kind] as const);
  batch(() => {
    filled.value = { study, form };
    update({ pipeFields: { ...pipeFields, ...Object.fromEntries(ofPipes) } }, study);
    update({ units: { ...units, ...Object.fromEntries(fields.map(({ key, unit }) => [key, unit])) } }, study);
    if (pinned.length > 0) update({ answers: { ...answers, ...Object.fromEntries(pinned) } }, study);
  });
  return pinned.length > 0;
}

/** Whether the ID stands in the text as a word of its own, between any of the separators. */
function mentions(text: string, id: string, separators: RegExp) {
  const words = (some: string) => ` ${some.split(separators).join(" ")} `;
  return words(text).includes(words(id));
}

// What a study says of a pipe, such as a low rating, would otherwise hold for only its first part.
lastSplit.subscribe((split) => {
  if (!split) return;
  const { pipe, part } = split;
  for (const [study, { answers, pipeFields = {} }] of Object.entries(works.peek())) {
    const names = (key: string, id: string) => mentions(answers[key] ?? "", id, /[;,\s]+/);
    const naming = Object.keys(pipeFields).filter((key) => names(key, pipe));
    const lists = naming.filter((key) => pipeFields[key] === "elements");
    const longer = lists.filter((key) => !names(key, part)).map((key) => [key, `${answers[key]}; ${part}`] as const);
    if (longer.length > 0) {
      update({ answers: { ...answers, ...Object.fromEntries(longer) } }, study);
      notify("caution", t("A study's form lists {pipe}, so it now lists its second part, {part}, too.", split));
    }
    if (lists.length < naming.length)
      notify("caution", t("A study's form names {pipe}, which now ends at the split. The rest is {part}.", split));
  }
  for (const file of studyFiles.peek()) {
    if (!mentions(new TextDecoder().decode(sideFiles.peek().get(file)), pipe, /["'[\].,=\s]+/)) continue;
    notify("caution", t("What {file} says of {pipe} does not hold for its second part, {part}.", { ...split, file }));
  }
});

/** Keeps the list and the form up to date, with one request at a time. Gives the function that stops it. */
export function followInputs() {
  let busy = false;
  const refresh = async () => {
    if (busy) return;
    busy = true;
    try {
      for (let asked, said; asked !== inputs.peek() || said !== language.peek();) {
        [asked, said] = [inputs.peek(), language.peek()];
        const form = await fill(asked);
        if (asked.request.study === chosen.peek()) show(asked.request.study, form);
      }
    } finally {
      busy = false;
    }
  };
  const stops = [
    effect(() => {
      quickEngine
        .request<StudyListing[]>("list_studies", { language: language.value })
        .then((listed) => (studies.value = listed.answer), notifyError);
    }),
    effect(() => {
      void [inputs.value, language.value];
      refresh().catch(notifyError);
    }),
    effect(() => {
      route.value = [...new Set(currentWave.value?.pipes)];
    }),
  ];
  return () => stops.forEach((stop) => stop());
}

/** Whether it gave a result. Any earlier one stays until it does. */
export async function run() {
  running.value = true;
  await editsDone();
  const asked = inputs.peek();
  const { study } = asked.request;
  const project = projectNumber.peek();
  const finish = (change: Partial<Work>) => project === projectNumber.peek() && update(change, study);
  update({ tried: true, failure: undefined });
  try {
    const form = await fill(asked);
    const hasNewUnits = asked === inputs.peek() && show(study, form);
    if (hasNewUnits || !form.complete) return false;
    const args = { ...asked.request, language: language.peek() };
    const { answer: outcome, files: written } = await runJob<StudyOutcome>(
      title.peek(),
      "run_study",
      args,
      asked.files,
    );
    if (!outcome.hasResults) {
      finish({ failure: { ...asked, messages: outcome.messages } });
      return false;
    }
    finish({ result: { ...asked, form, outcome, written } });
    if (study === chosen.peek() && project === projectNumber.peek()) mainView.value = "report";
    return true;
  } catch (error) {
    const message = { severity: "note", text: describeError(error), place: "", field: null, element: null } as const;
    finish({ failure: { ...asked, messages: [message] } });
    return false;
  } finally {
    running.value = false;
  }
}

export async function saveStudy() {
  await editsDone();
  const asked = inputs.peek();
  const { file, text } = await fill(asked);
  if (file === null) return;
  download(file, text);
  if (asked.request.file === null) update({ savedAnswers: asked.request.answers }, asked.request.study);
  const bytes = asked.request.file === null ? undefined : sideFiles.peek().get(file);
  if (bytes && bytes === asked.files.get(file)) keepFile(file, bytes, "saved");
}
