// What the page may ask of the engine about a model. The other side is tools/web/engine/model_*.cpp.
//
// Each request but `create` reads the model from the file that `file` names, so send its bytes
// under that name. All text comes translated, and all numbers are in the model's own units.
// Binary files are little-endian, so a typed array reads them as they are.

export type NodeKind = "junction" | "reservoir" | "tank";
export type LinkKind = "pipe" | "pump" | "valve";
/** A kind's number in a `View` is its place in one of these. */
export const nodeKinds: readonly NodeKind[] = ["junction", "reservoir", "tank"];
export const linkKinds: readonly LinkKind[] = ["pipe", "pump", "valve"];

/** IDs are unique within a scope. They outlast an edit, and indices do not. */
export interface ElementRef {
  scope: "node" | "link" | "pattern" | "curve";
  id: string;
}
/** What has properties. The model's are its title, options and times. */
export type Owner = ElementRef | { scope: "model" };
export type Point = [x: number, y: number];
export type Tone = "plain" | "good" | "caution" | "bad" | "muted";

export interface ModelArguments {
  language: "en" | "es";
  /** A name with no folder, such as "town.inp". Reports show it. */
  file: string;
  /** One of `Opened.encodings`, if the user chose it. Then give it with every request. */
  encoding?: string;
}

export interface Diagnostic {
  severity: "note" | "warning" | "error";
  code: string;
  message: string;
  element?: ElementRef;
  /** From 1, with the text of that line. The edit "line" replaces it. */
  line?: number;
  lineText?: string;
  /** When it first arose in a run, in seconds. */
  time?: number;
}

export interface Pattern {
  id: string;
  description: string;
  factors: number[];
}

export interface Curve {
  id: string;
  description: string;
  /** By its use, or else as it is declared. */
  kind: CurveKind;
  /** With their units, as "Flow (L/s)". */
  xLabel: string;
  yLabel: string;
  points: Point[];
}
export type CurveKind = "volume" | "pump" | "efficiency" | "head_loss" | "generic" | "valve";

/**
 * Enough to draw a model. Four files come with it:
 *
 * - "nodes.f64": x and y of each node, in map units with y upwards. Every node has a place.
 * - "ends.u32": the indices of the start node and the end node of each link.
 * - "vertices.f64": x and y of every vertex, link after link.
 * - "vertex_starts.u32": link i has the vertices from starts[i] up to starts[i + 1].
 */
export interface View {
  title: string;
  nodeIds: string[];
  nodeKinds: number[];
  linkIds: string[];
  linkKinds: number[];
  /** How many nodes have no coordinates in the file, and were placed by the engine. */
  laidOut: number;
  units: { flow: string; pressure: string; length: string; diameter: string };
  /** In seconds. */
  times: { duration: number; patternStep: number; patternStart: number; reportStep: number; clockStart: number };
  patterns: Pattern[];
  curves: Curve[];
  /** The file's own lines, with their comments, and "\n" between them. */
  controls: string;
  rules: string;
  /** The map's labels. */
  labels: { at: Point; text: string }[];
}

export interface Opened {
  /** Null if nothing could be read. A model with errors has a view, but cannot be run. */
  view: View | null;
  diagnostics: Diagnostic[];
  /**
   * The name under which to hold and send the model from now on. If a file of this name comes back,
   * as after `create`, `edit`, or opening a .net project, it is the model's new bytes.
   */
  file: string;
  encoding: string;
  encodings: string[];
}

export interface Choice {
  value: string;
  label: string;
}

export interface PropertyInfo {
  name: string;
  label: string;
  /** Empty if it has none. */
  unit: string;
  /**
   * Every value is text, both ways. A "time" is as "24:00", and "lines" may have line breaks.
   * Flags, patterns and curves are a "choice", where the value "" stands for none.
   */
  type: "number" | "time" | "text" | "lines" | "choice";
  choices?: Choice[];
}

export interface Property extends PropertyInfo {
  value: string;
  /** The heading under which it stands. Those of one group are next to each other. */
  group: string;
}

/** A category of a junction's demand. */
export interface Demand {
  base: string;
  pattern: string;
  category: string;
}

export interface Properties {
  /** As "Pipe 10". */
  heading: string;
  properties: Property[];
  /** For a junction. */
  demands?: Demand[];
}

export interface TableColumn extends PropertyInfo {
  /** Numbers for the type "number", and otherwise text. Null where the element has no such value. */
  values: (number | string | null)[];
}

export interface ElementTable {
  /** Each row's index in the view, and so in the results. */
  indices: number[];
  /** The first is "id". Where a column's unit differs by row, as a valve's setting does, it is "". */
  columns: TableColumn[];
}

/** An `id` that is left out is chosen by the engine. New elements get usual values. */
export type Edit =
  /** The property "id" renames, and "from" and "to" reconnect a link. */
  | { op: "set"; owner: Owner; name: string; value: string }
  | { op: "demands"; id: string; demands: Demand[] }
  | { op: "add_node"; kind: NodeKind; at: Point; id?: string }
  | { op: "add_link"; kind: LinkKind; from: string; to: string; vertices?: Point[]; id?: string }
  | { op: "move"; id: string; to: Point }
  | { op: "vertices"; id: string; vertices: Point[] }
  | { op: "reverse"; id: string }
  /** Puts a junction in a pipe, at its nearest point to `at`, or else halfway. */
  | { op: "split"; id: string; at?: Point }
  | { op: "delete"; element: ElementRef }
  /** Each of these two changes the one of that ID, or adds one. Numbers are as the user typed them. */
  | { op: "pattern"; id?: string; factors: string[] }
  | { op: "curve"; id?: string; points: [x: string, y: string][]; kind?: CurveKind }
  | { op: "controls" | "rules"; text: string }
  /** Replaces one line of the file, to mend an error. It works on a model with no view, too. */
  | { op: "line"; line: number; text: string };

export interface Edited extends Opened {
  /** What the edits added, in order. A split adds its junction and then its pipe. */
  added: ElementRef[];
  /** What else the user must be told, such as the controls that went with a deleted pump. */
  notices: string[];
}

/** None of the edits was made, and no file comes back. */
export interface Refused {
  refused: string;
}

export interface Finding {
  severity: Diagnostic["severity"];
  title: string;
  message: string;
  element?: ElementRef;
  line?: number;
}

export interface Verdict {
  key: string;
  label: string;
  tone: Tone;
}

export interface Examined {
  verdict: Verdict;
  /** What was not examined. Show these beside the verdict. */
  limits?: string[];
  findings: Finding[];
}

export type RunOutput = "html" | "csv" | "out" | "rpt";

export interface RunArguments extends ModelArguments {
  /** In seconds: a multiple of the model's report step. */
  record_every?: number;
  /** Files to download, in place of the results for the map. */
  outputs?: RunOutput[];
}

export interface ResultQuantity {
  scope: "node" | "link";
  /** As "pressure" or "flow". Unique within a scope. */
  name: string;
  label: string;
  unit: string;
  /** Float32. Element e at times[t] is at t * (number of elements) + e. */
  file: string;
  /** It does not change with time, and its file holds one value for each element. */
  constant: boolean;
  /** For a status: the word for each of its numbers. */
  words?: Record<string, string>;
}

export interface Ran {
  /** Anything but "done" means that the results stop short, or that there are none. */
  ending: "done" | "failed" | "bad_input";
  /** Its tone is "bad" if the run failed, or if any result cannot be trusted. Always show it. */
  verdict: Verdict;
  digest: { label: string; lines: string[] }[];
  diagnostics: Diagnostic[];
  /** In seconds from the start. */
  times: number[];
  nodeIds: string[];
  linkIds: string[];
  quantities: ResultQuantity[];
  /** The names of the files that `outputs` asked for. */
  downloads: string[];
}

/** Nothing was run. */
export interface TooLarge {
  tooLarge: string;
  /** The least `record_every` that fits. */
  recordEvery: number;
}

export interface ModelRequests {
  open: { arguments: ModelArguments; answer: Opened };
  /** An empty model, in "LPS" unless `units` is another of EPANET's flow units. */
  create: { arguments: ModelArguments & { units?: string }; answer: Opened };
  edit: { arguments: ModelArguments & { edits: Edit[] }; answer: Edited | Refused };
  properties: { arguments: ModelArguments & { owner: Owner }; answer: Properties };
  table: { arguments: ModelArguments & { kind: NodeKind | LinkKind }; answer: ElementTable };
  /** It makes a trial run, so ask the worker that runs. */
  doctor: { arguments: ModelArguments; answer: Examined };
  run: { arguments: RunArguments; answer: Ran | TooLarge };
}
