// What the page and a worker say to each other. The page sends one request at a time. The worker answers with any
// amount of progress and then one conclusion, unless the page loses patience and ends it.

/** Line, column, end line and end column. Lines count from 1, and columns count UTF-8 bytes from 0. */
export type Range = [number, number, number, number];

export type Request =
  | { kind: "load"; module: WebAssembly.Module }
  /** With `input`, that is all the input there is. Otherwise the visitor is asked for each line. */
  | { kind: "run"; source: string; records: boolean; input: string | null }
  /** The empty string is the end of input. */
  | { kind: "input"; text: string }
  | { kind: "tool"; tool: keyof Tools; parameters: object };

export type Stream = "output" | "errors" | "input" | "note";
export type Progress = { kind: "text"; stream: Stream; text: string } | { kind: "step"; json: string };

export interface Ending {
  status: number;
  /** The recording was full. */
  stopped: boolean;
  error: string;
  place: Range | null;
}

export type Conclusion =
  /** There is no time for a run that has waited for input. */
  | { kind: "ended"; ending: Ending; milliseconds: number | null }
  | { kind: "waiting" }
  | { kind: "answered"; value: unknown }
  | { kind: "refused"; message: string }
  /** The worker is of no more use. */
  | { kind: "failed"; message: string };

/** The functions of runtime/python. */
export interface Tools {
  "stages.analyse": (parameters: { source: string }) => Analysis;
  "integers.inspect": (parameters: { expression: string; radix: string }) => Anatomy;
  "integers.lesson": (parameters: { algorithm: string; first: string; second: string; radix: string }) => LessonStep[];
  "exercises.grade": (parameters: { exercise: string; cases: string; source: string }) => Verdict[];
  "exercises.inputs": (parameters: { exercise: string; cases: string }) => string[];
}

/** Its offsets are those of a SyntaxError: they count characters from 1. */
export interface Problem {
  isError: boolean;
  message: string;
  line: number;
  offset: number | null;
  endLine: number;
  endOffset: number | null;
}

export interface Cut<Row> {
  rows: Row[];
  /** How many there were before the cut. For functions, it counts their instructions. */
  total: number;
}

export type SymbolRow =
  | { depth: number; scope: string; range: Range | null }
  | { depth: number; name: string; home: string; flags: string[]; ranges: Range[] };

export interface FunctionCode {
  name: string;
  registers: number;
  instructions: { text: string; range: Range | null }[];
  /** An arrow is the start of another block, and how control gets there. */
  blocks: { start: number; end: number; arrows: [number, string][] }[];
}

export interface Analysis {
  problems: Problem[];
  tokens: Cut<{ kind: string; text: string; range: Range }>;
  tree: Cut<{ depth: number; field: string; type: string; text: string; range: Range | null }> | null;
  symbols: Cut<SymbolRow> | null;
  functions: Cut<FunctionCode> | null;
}

export interface Anatomy {
  sign: -1 | 0 | 1;
  bits: number;
  figures: string;
  figureCount: number;
  /** The lowest ones, least significant first. */
  digits: string[];
  digitCount: number;
  memory: number[];
  cellBytes: number;
  isInWord: boolean;
  isCached: boolean;
}

export interface PaperRow {
  kind: "number" | "marks" | "rule" | "result" | "past" | "warning";
  sign: string;
  /** From the right. */
  cells: string[];
  lit: number[];
  note: string;
}

export interface LessonStep {
  text: string;
  rows: PaperRow[];
  isRare?: boolean;
  /** Karatsuba's calls so far, and which of them this step is in. */
  calls?: { depth: number; name: string; text: string; product: string | null }[];
  current?: number;
  /** The text before, at and after the parser's place. */
  reading?: [string, string, string];
}

export interface Verdict {
  case: string;
  isTried: boolean;
  mistake: string | null;
}
