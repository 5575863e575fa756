// The adapters' door to the report. docs/architecture.md shows the few of these that a new adapter needs.

// Reporting a run.
export { plural, wantsColors, type Colors } from '../render/style.js';
export { circumstancesIn, type Circumstances } from '../site/circumstances.js';
export { thrownFromCrash } from '../site/from-crash.js';
export { readFromStacks, thrownFromText } from '../site/from-text.js';
export type { Project } from '../source/project.js';
export { guard, originalText } from './fallback.js';
export type { Incident, Readings } from './incident.js';
export { Report } from './report.js';
export { snapshotLines } from './snapshot-summary.js';

// Rerun commands.
export type { Target } from './rerun/choose.js';
export type { Rerun } from './rerun/rerun.js';
export type { Selection } from './rerun/selection.js';

// Handing a cleaned error back to the runner.
export { handedFrames, renderStack } from '../render/stack.js';
export type { View } from '../view/view.js';
