export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2330; --soft: #5b6575; --paper: #fff; --panel: #f4f6f9; --line: #d8dde5;
  --good: #16703c; --bad: #b8232c; --open: #855a00; --accent: #2456c7; --mark: #fff1c2; }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ef; --soft: #9aa4b4; --paper: #14181f; --panel: #1d232d;
  --line: #343c4a; --good: #5fd08c; --bad: #ff7b82; --open: #e8c15a; --accent: #86abff; --mark: #4a3f14; } }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 76rem; padding: 1.5rem 1rem 3rem; color: var(--ink); background: var(--paper);
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; margin: 0 0 1rem; } h2 { font-size: 1.1rem; margin: 2rem 0 .25rem; } p { margin: .25rem 0 .6rem; }
code, .timeline, .state { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 13px; }
a { color: var(--accent); } .soft { color: var(--soft); } .good { color: var(--good); } .bad { color: var(--bad); }
.open { color: var(--open); } .good, .bad, .open { font-weight: 600; white-space: nowrap; }
.figures { display: flex; flex-wrap: wrap; gap: .5rem; margin: 0 0 1rem; }
.figures div { background: var(--panel); border-radius: 6px; padding: .4rem .9rem; }
.figures dt { color: var(--soft); font-size: 12px; } .figures dd { margin: 0; font-size: 1.15rem; font-weight: 600; }
.warning { background: var(--mark); border-radius: 6px; padding: .4rem .8rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; vertical-align: baseline; padding: .35rem .6rem; border-bottom: 1px solid var(--line); }
th { color: var(--soft); font-size: 13px; white-space: nowrap; } td { overflow-wrap: break-word; }
td code { overflow-wrap: anywhere; } td > code { display: block; min-width: 9rem; } .note { font-size: 13px; }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
th button { all: unset; cursor: pointer; } th button:focus-visible { outline: 2px solid var(--accent); }
th[aria-sort=ascending]::after { content: " ▲"; } th[aria-sort=descending]::after { content: " ▼"; }
.frame { border: 1px solid var(--line); border-radius: 6px; }
.timeline { --row: 1.9rem; display: grid; grid-auto-rows: minmax(var(--row), auto); width: max-content;
  min-width: 100%; align-items: center; white-space: nowrap; grid-template-columns: max-content; }
.lane { grid-column: 1; position: sticky; left: 0; z-index: 3; align-self: stretch; align-content: center; padding: 0 .6rem;
  background: var(--panel); box-shadow: 1px 0 var(--line); max-width: 9rem; overflow: hidden; text-overflow: ellipsis; }
.track { border-top: 1px solid var(--line); align-self: stretch; }
.instant { border-left: 1px solid var(--line); align-self: stretch; padding: calc(var(--row) / 2 - .5lh) .3rem 0; color: var(--soft); }
.deadline { border-left: 2px solid var(--bad); align-self: stretch; align-content: end; padding: 0 .3rem .3rem; color: var(--bad); font-weight: 600;
  background: color-mix(in srgb, var(--bad) 7%, var(--paper)); }
.timeline button { font: inherit; color: inherit; margin: 0 2px; padding: .1rem .3rem; cursor: pointer; z-index: 2; max-width: 10rem;
  overflow: hidden; text-overflow: ellipsis; background: var(--panel); border: 1px solid var(--line); border-radius: 4px; font-size: 11px; }
.timeline .partner { margin: 0 2px; padding: .1rem .3rem; z-index: 2; max-width: 10rem; cursor: pointer; text-align: center;
  overflow: hidden; text-overflow: ellipsis; background: var(--panel); border: 1px dashed var(--soft); border-radius: 4px; font-size: 11px; }
.timeline button[data-step="0"] { align-self: stretch; margin: 3px 2px; }
.timeline button.marked { background: var(--mark); border-color: var(--soft); }
.timeline button[aria-pressed=true] { outline: 2px solid var(--accent); }
.marks { margin: .6rem 0; padding: 0; list-style: none; } .marks li { margin: .15rem 0; }
.marks button { font: inherit; color: var(--accent); background: none; border: 0; padding: 0; cursor: pointer; text-decoration: underline; }
.marks button:disabled { color: inherit; cursor: auto; text-decoration: none; }
.state { background: var(--panel); border-radius: 6px; padding: .6rem .8rem; }
.state div { display: flex; flex-wrap: wrap; gap: .15rem 1.2rem; max-height: 16rem; overflow-y: auto; margin-top: .3rem; }
.state div:empty { display: none; } .state .changed { background: var(--mark); font-weight: 600; }
@media (max-width: 40rem) { th, td { padding: .3rem; } td > code { min-width: 6rem; } td.result { white-space: normal; } }
summary { cursor: pointer; padding: .25rem 0; } details[open] { margin-bottom: 1.5rem; }
svg { max-width: 44rem; width: 100%; height: auto; font-size: 12px; } svg text { fill: var(--soft); } svg line { stroke: var(--line); }
svg .good { fill: var(--good); } svg .open { fill: var(--open); } svg .bad { fill: var(--bad); }
`;
