// The programs and exercises that come with the page. tools/content.ts gathers them.

/** Text, or an element with its children. */
export type Prose = string | [keyof HTMLElementTagNameMap, ...Prose[]];

export interface Example {
  name: string;
  title: string;
  source: string;
}

export interface Exercise extends Example {
  summary: string;
  brief: Prose[];
  cases: string;
}

export interface Content {
  /** What the visitor's own program is at first. */
  welcome: string;
  examples: Example[];
  exercises: Exercise[];
}
