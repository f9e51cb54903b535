import { isUtf8 } from "node:buffer";

interface Encoding {
  name: "utf8" | "utf16le" | "utf16be" | "latin1";
  byteOrderMark: boolean;
}

export function detectEncoding(bytes: Buffer): Encoding {
  const { 0: first, 1: second, 2: third } = bytes;
  if (first === 0xff && second === 0xfe) return { name: "utf16le", byteOrderMark: true };
  if (first === 0xfe && second === 0xff) return { name: "utf16be", byteOrderMark: true };
  if (first === 0xef && second === 0xbb && third === 0xbf) return { name: "utf8", byteOrderMark: true };
  // Source and JSON begin with an ASCII character, whose other half in UTF-16 is zero.
  if (first && second === 0) return { name: "utf16le", byteOrderMark: false };
  if (first === 0 && second) return { name: "utf16be", byteOrderMark: false };
  return { name: isUtf8(bytes) ? "utf8" : "latin1", byteOrderMark: false };
}

/** The text of a file, without its byte-order mark. */
export function decode(bytes: Buffer): string {
  const { name, byteOrderMark } = detectEncoding(bytes);
  const text =
    name === "utf16be"
      ? Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)))
          .swap16()
          .toString("utf16le")
      : bytes.toString(name);
  return byteOrderMark ? text.slice(1) : text;
}
