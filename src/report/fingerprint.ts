import { createHash } from "node:crypto";

/** CI tools match results between runs by this, so the same parts must give the same text in every version. */
export function fingerprintOf(parts: string[]): string {
  return createHash("sha256").update(parts.join("\n")).digest("hex").slice(0, 16);
}

/** Gives a function that numbers the repeats among the fingerprints which pass through it. */
export function distinctFingerprints(): (fingerprint: string) => string {
  const counts = new Map<string, number>();
  return (fingerprint) => {
    const count = (counts.get(fingerprint) ?? 0) + 1;
    counts.set(fingerprint, count);
    return count > 1 ? `${fingerprint}-${count}` : fingerprint;
  };
}
