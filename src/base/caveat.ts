import type { Site } from "./site.js";

/** An assumption or a harm. It stays data until `describeCaveat` puts it into English. */
export interface Caveat {
  /** The key of its phrase. */
  kind: string;
  data: Readonly<Record<string, string>>;
  site?: Site;
}

/** Something taken to be true that the source does not settle. A finding that depends on an assumption is no error. */
export type Assumption = Caveat;

/** A way in which an injected object falls short of the finished component. */
export type Harm = Caveat;

/** English by kind. `{at}` stands for the caveat's place, and any other `{name}` for that item of its data. */
export type Phrases = Readonly<Record<string, string>>;

const NO_DATA: Caveat["data"] = {};

/** Gives the function that makes caveats of the kinds in a table. */
export function caveatMaker<Kind extends string>(): (kind: Kind, site?: Site, data?: Caveat["data"]) => Caveat {
  return (kind, site, data = NO_DATA) => ({ kind, data, site });
}
