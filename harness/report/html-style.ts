export const style = `
:root { color-scheme: light dark; --ink: #1d2330; --faint: #5d6677; --paper: #fff; --panel: #f4f6f9; --line: #d9dee6;
  --bar: #3b6fb6; --error: #c0262d; --warning: #946200; --known: #5b4bb7; --passed: #1a7a40; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6e9ef; --faint: #9aa4b5; --paper: #14171d; --panel: #1d222b;
  --line: #333b49; --bar: #6fa0e6; --error: #ff7b7f; --warning: #e2b04a; --known: #a99cf5; --passed: #5ccb87; } }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 78rem; padding: 1.5rem; font: 15px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper); }
h1 { margin: 0 0 .4rem; font-size: 1.5rem; } h2 { margin: 2rem 0 .6rem; font-size: 1.15rem; } p { margin: .3rem 0; }
code { font: 13px ui-monospace, monospace; overflow-wrap: anywhere; }
.faint, figcaption { color: var(--faint); } [hidden] { display: none !important; }
.error { color: var(--error); } .warning { color: var(--warning); } .known { color: var(--known); } .passed { color: var(--passed); }
#charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); gap: 1rem; }
figure { margin: 0; padding: .6rem; background: var(--panel); border-radius: 6px; }
svg { width: 100%; display: block; } svg text { font-size: 11px; fill: var(--faint); }
svg line { stroke: var(--line); } svg .mark { fill: var(--bar); } svg .over { fill: var(--error); }
svg .limit { stroke: var(--error); stroke-dasharray: 4 3; }
#map { columns: 17rem; column-gap: 1.5rem; }
.family { display: grid; grid-template-columns: 1fr repeat(4, 2.5rem); gap: 2px; margin-bottom: 2px; break-inside: avoid; align-items: center; }
.family code { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.cell { border: 0; border-radius: 3px; padding: 2px 0; font: 11px system-ui, sans-serif; text-align: center; color: #14171d; }
button.cell { cursor: pointer; } button.cell[aria-pressed=true] { outline: 2px solid var(--ink); }
.legend .cell { padding: 2px 8px; white-space: nowrap; }
.heat0 { background: #e8f0fa; } .heat1 { background: #c3d8f2; } .heat2 { background: #92b7e6; } .heat3 { background: #f5d58a; }
.cell.failed { background: #c0262d; color: #fff; } .cell.accepted { background: #5b4bb7; color: #fff; }
.cell.absent { color: var(--faint); border: 1px dashed var(--faint); padding-block: 1px; }
form { display: flex; flex-wrap: wrap; gap: .6rem; align-items: center; margin-bottom: .6rem; }
input, select, form button { font: inherit; padding: .25rem .5rem; max-width: 100%; }
table { border-collapse: collapse; margin: .8rem 0; font-variant-numeric: tabular-nums; display: block; overflow-x: auto; }
th, td { padding: .15rem 0 .15rem 1.5rem; text-align: right; } th { font-weight: normal; color: var(--faint); }
tr > :first-child { padding-left: 0; text-align: left; white-space: nowrap; }
pre { margin: .3rem 0; padding: .6rem; font: 13px ui-monospace, monospace; background: var(--panel); overflow-x: auto; }
#causes { max-height: 75vh; overflow-y: auto; border-bottom: 1px solid var(--line); }
summary { margin-bottom: .6rem; color: var(--faint); cursor: pointer; } details article { margin-left: 1.5rem; }
.filtered summary { display: none; } .filtered details article { margin-left: 0; }
article { border-top: 1px solid var(--line); padding: .6rem 0; overflow-wrap: anywhere; } article code { user-select: all; }
`;
