import { createHash } from "node:crypto";

/** CI tools match results between runs by this, so the same parts must give the same text in every version. */
export function fingerprintOf(parts: string[]): string {
  return createHash("sha256").update(parts.join("\n")).digest("hex").slice(0, 16);
}
