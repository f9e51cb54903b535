import { assume } from "../base/assumptions.js";
import type { Assumption } from "../base/caveat.js";
import type { BuildOverrides } from "../config/build.js";
import type { Build } from "./build.js";
import type { BuildSettings } from "./derive.js";

/** Another way in which an application may be built. */
export interface Alternative {
  settings: BuildSettings;
  /** The assumption of a finding that only the likeliest build has. */
  ifLikeliest: Assumption;
  /** The assumption of a finding that only this build has. */
  ifThis: Assumption;
}

/** The options whose values change which files load, each with the trait of a build that shows its value. */
const OPTIONS = {
  strictNullChecks: (build: Build) => !build.seesThroughNullable,
  emitDecoratorMetadata: (build: Build) => build.emitsMetadata,
  verbatimModuleSyntax: (build: Build) => build.keepsImports,
};

/** The alternatives to the first of some settings: each other setup, and the other value of each option that is not known. */
export function alternativesTo(
  all: BuildSettings[],
  isAssumed: boolean,
  buildOf: (settings: BuildSettings) => Build,
): Alternative[] {
  const [likeliest, ...others] = all as [BuildSettings, ...BuildSettings[]];
  const build = buildOf(likeliest);
  const cause = isAssumed
    ? "No script names the tool that builds it."
    : "The project's files allow more than one build.";
  const byTool = others.map((settings) => {
    const other = buildOf(settings);
    const key =
      other.compiler !== build.compiler ? "compiler" : other.bundler !== build.bundler ? "bundler" : "modules";
    const conditions = [build, other].map(({ description }) => `the application is built with ${description}`);
    return alternative(settings, conditions, cause, key);
  });
  const kept = [build];
  return [...byTool, ...byOption(likeliest, build)].filter(({ settings }) => {
    const other = buildOf(settings);
    return kept.every((known) => differingTraits(known, other).length > 0) && kept.push(other);
  });
}

function byOption(settings: BuildSettings, build: Build): Alternative[] {
  const { setup, tsconfig, overrides, typescript } = settings;
  if (setup.swcOptions || setup.compiler === "angular") return [];
  const written = { ...tsconfig.options, ...setup.compilerOptions, ...overrides };
  const isSet = (key: string): boolean => key in written || (key === "strictNullChecks" && "strict" in written);
  const turned = (key: keyof BuildOverrides, value: unknown, conditions: string[], cause: string): Alternative =>
    alternative({ ...settings, overrides: { ...overrides, [key]: value } }, conditions, cause, key);
  const switched = (key: keyof typeof OPTIONS, cause: string): Alternative[] => {
    const isOn = OPTIONS[key](build);
    return isSet(key)
      ? []
      : [
          turned(
            key,
            !isOn,
            [isOn, !isOn].map((on) => `\`${key}\` is ${on ? "on" : "off"}`),
            cause,
          ),
        ];
  };
  const [base] = tsconfig.unread;
  if (base !== undefined || tsconfig.file === undefined) {
    const cause = base === undefined ? "No tsconfig was found." : `The tsconfig \`${base}\` could not be read.`;
    return [
      ...switched("strictNullChecks", cause),
      ...switched("emitDecoratorMetadata", cause),
      // tsc refuses this option for CommonJS output.
      ...(build.modules === "esm" ? switched("verbatimModuleSyntax", cause) : []),
    ];
  }
  if (typescript !== undefined || setup.compiler !== "tsc") return [];
  const cause = "The default changed in TypeScript 6, and the project's version is not known.";
  const targets = ["ES5", "a later edition than ES5"].map((edition) => `\`target\` is ${edition}`);
  return [
    ...switched("strictNullChecks", cause),
    ...(isSet("target") ? [] : [turned("target", "esnext", targets, cause)]),
  ];
}

function alternative(
  settings: BuildSettings,
  conditions: string[],
  cause: string,
  key: keyof BuildOverrides,
): Alternative {
  const [ifLikeliest, ifThis] = conditions.map((condition) =>
    assume("build", undefined, { condition, cause, key: `build.${key}` }),
  );
  return { settings, ifLikeliest: ifLikeliest!, ifThis: ifThis! };
}

/** The traits that the loader reads, and in which two builds differ. */
export function differingTraits(a: Build, b: Build): (keyof Build)[] {
  const traits = Object.keys(a) as (keyof Build)[];
  return traits.filter((trait) => !["description", "bundler", "isBundled"].includes(trait) && a[trait] !== b[trait]);
}
