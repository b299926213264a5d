export const REPORT_STYLE = `
:root { color-scheme: light dark; --ink: #1d2330; --soft: #5a6274; --paper: #fff; --line: #e3e6ec; --accent: #3557c9; --right: #17703a; --wrong: #b3261e; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6e9f0; --soft: #a2aabb; --paper: #14171e; --line: #2c3240; --accent: #8aa4ff; --right: #6fd394; --wrong: #ff9a90; }
}
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); overflow-wrap: anywhere; }
h1 { margin-bottom: 0; } h2 { margin-top: 2.5rem; } h3 { margin: 1rem 0 .25rem; font-size: 1em; }
small, header p { color: var(--soft); }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); gap: 1.5rem 2rem; margin-top: 2rem; }
figure { margin: 0; } figcaption { font-weight: 600; margin-bottom: .25rem; }
svg text { font-size: 13px; fill: var(--ink); } .track { fill: var(--line); } .bar { fill: var(--accent); } .muted { fill: var(--soft); }
.grid { stroke: var(--line); } .curve { fill: none; stroke: var(--accent); stroke-width: 2; }
.table { overflow-x: auto; margin: 1.5rem 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: .25rem .75rem; border-bottom: 1px solid var(--line); text-align: right; }
tr > :first-child { text-align: left; padding-left: 0; }
details { border-top: 1px solid var(--line); padding: .5rem 0; } summary { cursor: pointer; }
details > :not(summary) { margin-left: 1rem; } details p, ol { margin: .25rem 0; } ol { padding-left: 1.25rem; }
pre { margin: 0; padding: .5rem .75rem; border-left: 3px solid var(--line); white-space: pre-wrap; font: inherit; }
.right { color: var(--right); } .wrong { color: var(--wrong); }
`;
