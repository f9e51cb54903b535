import { createHash } from "node:crypto";
import { script, style } from "./page-bundle.js";
import type { PageData } from "./page-data.js";

/** One page that holds its script, its styles and its data, and whose policy lets it load nothing else. */
export function formatHtml(page: PageData): string {
  const data = JSON.stringify(page).replaceAll("<", "\\u003c");
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>di-cycles</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript. "di-cycles check" prints the same findings as text.</noscript>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
