import { is, type Entry } from "../../../interpreter/index.js";
import { USUAL_STAND_INS } from "../../../packages/angular/testing.js";
import { stubFor, type Account, type Diagnosis, type RunningSpec } from "../../kit/index.js";
import type { Records } from "../injectors/records.js";
import { apiName, tokenName } from "../metadata.js";
import type { Unanswered } from "../missing.js";
import { caveat } from "../phrases.js";

/** How a missing provider fails a test, and the stub that mends it. `providers` are those of the testing module. */
export function testAccount(
  spec: RunningSpec,
  { packages }: Records,
  providers: Entry[],
  { ask, injection, environment }: Unanswered,
): Partial<Account> {
  const { value: token, site } = ask.dependency;
  const consequence = "The test fails with NG0201, or in older versions a NullInjectorError.";
  // A search that a flag keeps to the elements never gets to the testing module.
  if (!environment || ask.dependency.flags.self) return { consequence };
  const name = tokenName(token);
  const diagnose = (): Diagnosis => {
    const request = { token, name: is(token, "external") ? name : undefined, injection, providers };
    const stub = USUAL_STAND_INS.get(apiName(token) ?? "") ?? stubFor(spec, packages.models, request);
    return {
      cause: caveat("not-in-test-bed", site, { token: name }),
      suggestion: `Add \`${stub}\` to the testing module's \`providers\``,
    };
  };
  return { consequence, diagnose };
}
