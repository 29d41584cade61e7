// The server's own requests and notifications, which docs/protocol.md describes.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Location {
  uri: string;
  range: Range;
}

export type Rank = number | "inf";

export type Verdict = "entailed" | "not-entailed" | "vacuous" | "inconsistent" | "unknown";

export interface Rule {
  text: string;
  location: Location;
  rank: Rank;
  kind: "defeasible" | "classical";
}

export interface Question {
  /** The whole statement, with its `?`, `expect` or `reject`. */
  text: string;
  range: Range;
  kind: "query" | "expect" | "reject";
  closure: string;
  verdict: Verdict;
  label: string;
  passed?: boolean;
}

/** In its texts, backticks stand around formulas. */
export interface Block {
  heading?: string;
  text?: string;
  statements?: Rule[];
  /** How many statements were left out. */
  more?: number;
  /** A table, whose first row is its header. */
  rows?: string[][];
}

export interface Status {
  uri: string;
  version: number;
  state: "analysing" | "clingo" | "ready" | "timeout";
  summary: string;
  engine: string;
  consistent: boolean;
  partial: boolean;
}

export interface Ranking {
  version: number;
  summary: string;
  consistent: boolean;
  partial: boolean;
  rules: Rule[];
  questions: Question[];
}

export interface Explanation {
  question: string;
  closure: string;
  verdict: Verdict;
  label: string;
  /** The rank of the antecedent; Rational Closure sets aside the layers below it. */
  rank: Rank | null;
  support: Rule[];
  blocks: Block[];
}

interface InDocument {
  textDocument: { uri: string };
}

export interface Requests {
  "klm/ranking": { params: InDocument; result: Ranking };
  "klm/questions": { params: InDocument & { listOnly?: boolean }; result: { questions: Question[]; partial: boolean } };
  "klm/explain": { params: InDocument & ({ position: Position } | { question: string }); result: Explanation };
  "klm/convert": {
    params: { uri: string; text?: string; base?: string };
    result: { text: string; notes: string[] } | { bases: string[] };
  };
}
