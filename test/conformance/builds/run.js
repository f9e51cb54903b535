import { writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { json } from "../../support/files.js";
import { measureTraits, RECORD, recordedTraits } from "./measure.js";
import { PROJECT_NAMES } from "./projects.js";

/** Does each real tool still do what is recorded? With `record`, what it does becomes the record. */
export async function runBuilds(selectors, { record, verbose }) {
  const names = PROJECT_NAMES.filter((name) => !selectors.length || selectors.some((start) => name.startsWith(start)));
  if (!names.length) throw new Error(`no build's name starts with ${selectors.join(" or ")}`);
  let agreeing = 0;
  for (const name of names) {
    const traits = await measureTraits(name).catch((error) => console.log(`${name}: ${error.message}`));
    if (!traits) continue;
    if (record) writeFileSync(RECORD, json({ ...recordedTraits(), [name]: traits }));
    const agrees = isDeepStrictEqual(traits, recordedTraits()[name]);
    if (verbose || !agrees) console.log(`${name}: ${agrees ? "" : "not as recorded: "}${JSON.stringify(traits)}`);
    if (agrees) agreeing++;
  }
  console.log(`${agreeing} of ${names.length} builds do what is recorded`);
  process.exitCode = agreeing === names.length ? 0 : 1;
}
