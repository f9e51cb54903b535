import { lazyLibrary } from "../../base/lazy-library.js";

const semver = lazyLibrary<typeof import("semver")>("semver");

export interface PackageVersion {
  /** Such as "12.7.0". Where only a range is known, this is the lowest version in it. */
  number: string;
  major: number;
  isExact: boolean;
  /** The versions that it may be. */
  range: string;
}

/** The first of the `resolved` versions that fits the declared range, since an install may be stale; else the range. */
export function chooseVersion(declared: string | undefined, resolved: Iterable<string>): PackageVersion | undefined {
  const range = semver().validRange(declared?.replace(/^npm:.+@|^workspace:/, "") || null);
  const lowest = range && range !== "*" ? semver().minVersion(range) : null;
  for (const text of resolved) {
    const version = semver().parse(text);
    // `overrides` may force any version of the declared major.
    const fits = !range || semver().satisfies(text, range, { includePrerelease: true });
    if (version && (fits || version.major === lowest?.major))
      return { number: version.version, major: version.major, isExact: true, range: version.version };
  }
  if (!range || !lowest) return undefined;
  return { number: lowest.version, major: lowest.major, isExact: semver().valid(range) !== null, range };
}

export function isAtLeast({ number, range }: PackageVersion, least: string): boolean | undefined {
  if (semver().gte(number, `${least}-0`)) return true;
  return semver().intersects(range, `>=${least}`) ? undefined : false;
}

/** False unless both can be read, so never for a range with a protocol, such as `workspace:^1`. */
export function isOutOfRange(version: string | undefined, range: string): boolean {
  if (range === "" || range === "*" || !semver().valid(version) || !semver().validRange(range)) return false;
  return !semver().satisfies(version!, range, { includePrerelease: true });
}
