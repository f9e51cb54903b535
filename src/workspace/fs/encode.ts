import { decode, detectEncoding } from "./decode.js";

/**
 * `text` in the encoding of the bytes that it replaces. Nothing, if that would lose something:
 * a character that the encoding lacks, or a byte of the original that was no character.
 */
export function encodeLike(original: Buffer, text: string): Buffer | undefined {
  const { name, byteOrderMark } = detectEncoding(original);
  const encode = (each: string): Buffer => {
    const marked = byteOrderMark ? `\ufeff${each}` : each;
    return name === "utf16be" ? Buffer.from(marked, "utf16le").swap16() : Buffer.from(marked, name);
  };
  const bytes = encode(text);
  return encode(decode(original)).equals(original) && decode(bytes) === text ? bytes : undefined;
}
