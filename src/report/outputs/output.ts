import type { TestRef } from '../../failure/failure.js';
import type { ReporterOptions } from '../../options/options.js';
import type { Style } from '../../render/style.js';
import type { Project } from '../../source/project.js';
import type { Occurrence } from '../../view/section.js';
import type { Entry, Fault } from '../collector.js';
import type { Target } from '../rerun/choose.js';

/** Where an adapter wants text to go. */
export interface Outlets {
  /** For the report. */
  log(text: string): void;
  /** For the workflow commands of a CI system. */
  annotate(text: string): void;
}

/** A run that has ended. */
export interface FinishedRun {
  entries: Entry[];
  /** The one that broke most tests is first. */
  faults: Fault[];
  /** How many frames were left out of what the tests logged. */
  hiddenInLogs: number;
  options: ReporterOptions;
  style: Style;
  /** How many rows the runner prints below the ending. */
  rowsBelow: number;
  /** What the adapter has to say about the run as a whole. */
  hints: string[];
  /** What must run for the error to come again. */
  testsToRerun: (occurrence: Occurrence) => TestRef[];
  commandFor: (target: Target) => string | undefined;
}

/** Something that is written when a run ends. It looks at the options itself to see whether it is wanted. */
export interface Output {
  /** Completes "failsite: could not …", which prints if `write` throws. */
  job: string;
  write(run: FinishedRun, outlets: Outlets): void;
}

/** Gives the quoted command that runs a target. */
export type CommandFor = (target: Target, project: Project) => string | undefined;
