import type { ReporterOptions } from '../../options/options.js';
import type { Style } from '../../render/style.js';
import type { Archive } from '../archive.js';
import type { Fault } from '../collector.js';
import type { CommonErrors } from '../common-errors.js';
import type { Target } from '../rerun/choose.js';
import type { Listed, Tally } from '../tally.js';

/** Where an adapter wants text to go. */
export interface Outlets {
  /** For the report. */
  log(text: string): void;
  /** For the workflow commands of a CI system. */
  annotate(text: string): void;
}

/** A run that has ended. */
export interface FinishedRun {
  tally: Tally;
  archive: Archive;
  /** The one that broke most tests is first. */
  faults: Fault[];
  /** The entries of the ending, in its order. */
  listed: Listed[];
  commonErrors: CommonErrors;
  /** How many frames were left out of what the tests logged. */
  hiddenInLogs: number;
  options: ReporterOptions;
  style: Style;
  /** How many rows the runner prints below the ending. */
  rowsBelow: number;
  /** What the adapter has to say about the run as a whole. */
  hints: string[];
  commandFor: (target: Target) => string | undefined;
}

/** Something that is written when a run ends. */
export interface Output {
  /** Completes "failsite: could not …", which prints if `write` throws. */
  job: string;
  isWanted(options: ReporterOptions): boolean;
  /** It reads the archive, so every failure must be kept whole until then. */
  needsArchive: boolean;
  write(run: FinishedRun, outlets: Outlets): void;
}
