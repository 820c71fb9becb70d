// The page around the scripts. The build runs this, and the command only adds the user's files.
import { STYLE } from "../report/html/style.js";
import { Markup, markup } from "../report/markup.js";
import { examplesIn } from "./examples.js";
import { dataElement, type TextFile } from "./project.js";

interface Parts {
  readonly script: string;
  /** Its SHA-256, in base 64. */
  readonly scriptHash: string;
  readonly worker: string;
  readonly style: string;
  readonly datasets: readonly TextFile[];
  readonly licences: string;
}

function editorSection(id: string, title: string, purpose: string): Markup {
  return markup`<section class="file" id="${id}" aria-labelledby="${id}-title">
<div class="bar"><h2 id="${id}-title">${title}</h2><span class="soft purpose">${purpose}</span><code class="name"></code>
<button class="quiet open-file" aria-label="Open a ${id}">Open</button><button class="quiet save-file" aria-label="Save the ${id}">Save</button>
<input type="file" hidden></div><div class="editor"></div></section>`;
}

const RESULTS = markup`<section aria-labelledby="verdicts-title">
<div class="bar"><h2 id="verdicts-title">Verdicts</h2><span id="status" class="soft" role="status"></span>
<button id="cancel">Cancel</button><button id="check" class="primary" title="Ctrl+Enter">Check</button></div>
<div id="problem" role="alert"></div><div id="verdicts"></div>
<details id="options"><summary>Options <code></code></summary><div></div></details></section>
<section id="simulator" aria-labelledby="simulator-title" hidden>
<div class="bar"><h2 id="simulator-title">Simulator</h2><span class="controls"><button id="restart">New run</button>
<button id="back">Back</button><button id="forward">Forward</button><button id="random">Random step</button></span></div>
<p id="caption" class="soft"></p>
<div class="run"><div id="timeline"></div><div id="choices" role="group" aria-label="Next steps" tabindex="-1"></div></div></section>
<section id="graph" aria-labelledby="graph-title" hidden>
<div class="bar"><h2 id="graph-title">Graph</h2><span id="extent" class="soft"></span></div>
<div id="drawing" class="frame" role="img" aria-labelledby="graph-title extent" tabindex="0"></div></section>`;

const KEYS = markup`<dl class="keys"><dt>Tab</dt><dd>move on, also out of an editor</dd>
<dt>Ctrl+Enter</dt><dd>check now</dd><dt>Escape</dt><dd>cancel a check</dd>
<dt>F8</dt><dd>go to the next error in an editor</dd><dt>← →</dt><dd>go back and forward in the simulator</dd>
<dt>↑ ↓ Enter</dt><dd>pick the next step</dd></dl>`;

export function playgroundPage({ script, scriptHash, worker, style, datasets, licences }: Parts): string {
  if (/<\/script|<!--/i.test(script)) throw new Error("the playground's script cannot stand inside a page");
  // The worker inherits the policy, and compiles models to JavaScript.
  const policy = `default-src 'none'; script-src 'sha256-${scriptHash}' 'unsafe-eval'; worker-src blob:; img-src data:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  const data = { project: null, examples: examplesIn(datasets), worker };
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>dtg-check playground</title>
<style>${new Markup(STYLE + style)}</style>
</head>
<body>
<header><h1>dtg-check <span class="soft">playground</span></h1>
<p class="soft">Describe a timed system and what it must do. Every run is checked as you type.</p>
<label>Example <select id="example"></select></label></header>
<noscript><p class="warning">The playground needs JavaScript.</p></noscript>
<main>
<div class="files">${editorSection("model", "Model", "what the system does")}
${editorSection("suite", "Requirements", "what it must do")}</div>
<div class="results">${RESULTS}
<footer class="soft"><p>All of this runs in your browser, and nothing is sent anywhere.</p>
<details><summary>Keys</summary>${KEYS}</details>
<details><summary>Licences</summary><pre>${licences}</pre></details></footer></div>
</main>
${Object.entries(data).map(([id, value]) => new Markup(`${dataElement(id, value)}\n`))}
<script>${new Markup(script)}</script>
</body>
</html>
`.text;
}
