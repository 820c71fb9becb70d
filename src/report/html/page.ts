import { sha256 } from "@noble/hashes/sha2.js";
import { latin1Text } from "../../base/bytes.js";
import { host } from "../../base/host.js";
import { Markup, markup } from "../markup.js";
import { STYLE } from "./style.js";

export type Figure = readonly [label: string, value: string];

export function figures(entries: readonly Figure[]): Markup {
  return markup`<dl class="figures">${entries.map(([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
}

/** One self-contained page. Its policy lets nothing load, and no script run but ours. */
export function page(title: string, body: Markup, script: string): string {
  const hash = btoa(latin1Text(sha256(host.bytesOf(script))));
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>${title}</h1>
${body}
<script>${new Markup(script)}</script>
</body>
</html>
`.text;
}
