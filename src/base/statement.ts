import type { Site } from "./site.js";

/** Something that a report may have to say. It stays data until `describeStatement` puts it into English. */
export interface Statement {
  /** The key of its phrase. */
  kind: string;
  data: Readonly<Record<string, string>>;
  site?: Site;
}

/** Something taken to be true that the source does not settle. A finding that depends on an assumption is no error. */
export type Assumption = Statement;

/** A way in which an injected object falls short of the finished component. */
export type Harm = Statement;

/** English by kind. `{at}` stands for the statement's place, and any other `{name}` for that item of its data. */
export type Phrases = Readonly<Record<string, string>>;

/** Gives the function that makes statements of the kinds in a table. */
export function statementMaker<Kind extends string>(): (
  kind: Kind,
  site?: Site,
  data?: Statement["data"],
) => Statement {
  return (kind, site, data = {}) => ({ kind, data, site });
}
