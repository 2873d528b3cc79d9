// What the Study panel asks of the engine: "list_studies", and with a `FormRequest`, "fill_form" and
// "run_study". tools/web/engine/study_requests.cpp answers it.
// All words in an answer are in the language of the request.

import type { Choice, ElementRef, LinkKind, NodeKind, Tone } from "./model";

/** What was typed or chosen, by the key of its field. A flag is "true" or "false". */
export type Answers = Readonly<Record<string, string>>;

export interface StudyListing {
  name: string;
  title: string;
  summary: string;
}

export interface Field {
  key: string;
  /** The answer to `elements` is IDs parted by semicolons, and that to `file` is a file's name. */
  kind: "text" | "number" | "choice" | "flag" | "element" | "elements" | "file";
  label: string;
  hint: string;
  /** That of a number that is typed without one. */
  unit: string;
  /** What the study takes if the field is left empty. */
  usual: string;
  required: boolean;
  /** The answer, or the one that the form begins with. */
  value: string;
  /** For an element, only the first few hundred. */
  choices: Choice[];
  accepts: (NodeKind | LinkKind)[];
  /** Why the study cannot be run with this answer, or "". */
  fault: string;
}

export interface FieldGroup {
  /** If the group repeats, the answer with this key names its rows, parted by spaces. */
  key: string;
  title: string;
  /** Whether the usual study leaves it alone. */
  folded: boolean;
  fields: Field[];
  /** The words that ask for another row, or "" if it does not repeat. */
  addRow: string;
  rows: { name: string; fields: Field[] }[];
}

export interface FormRequest {
  study: string;
  /** The name of the open model, which is among the request's files. */
  model: string | null;
  /** If the user chose one for it. */
  encoding?: string;
  /** The names of the user's other files. Only a run needs their contents. */
  others: string[];
  answers: Answers;
  /** A study file among the request's files, in place of the one that the answers would write. */
  file: string | null;
}

/** The questions depend on the answers so far, so the page asks again after each change. */
export interface Form {
  groups: FieldGroup[];
  /** Whether every answer that is needed is there. */
  complete: boolean;
  /** The study file and its text. Null for a study that takes only a model. */
  file: string | null;
  text: string;
  /** The command line that gives the same result. */
  command: string;
  /** What the user should know before a run, or "". */
  notice: string;
  /** If the study does not name the open model: its text with that model named. */
  textForOpenModel: string | null;
}

export interface StudyMessage {
  severity: "error" | "warning" | "note";
  text: string;
  /** As "town.inp:12", or "". */
  place: string;
  /** The key of the field that it is about. */
  field: string | null;
  element: ElementRef | null;
}

/** Heads along a route. Each line has a value, or null, for each distance. */
export interface Wave {
  distanceLabel: string;
  headLabel: string;
  distances: number[];
  lines: { key: string; label: string; values: (number | null)[] }[];
  /** The IDs at each distance. */
  pipes: string[];
  nodes: (string | null)[];
  /** In seconds. They are closer together at the start of a long run. */
  times: number[];
  /** Float32 heads, with a row for each time and a column for each distance. */
  file: string;
}

export interface StudyOutcome {
  hasResults: boolean;
  verdict: { label: string; tone: Tone } | null;
  reasons: string[];
  facts: { label: string; value: string; remark: string }[];
  /** Text in columns, for a study that has no report. */
  digest: string;
  messages: StudyMessage[];
  /** The HTML file among those that it wrote. */
  report: string | null;
  wave: Wave | null;
}
