import type { Failure, TestRef } from '../../failure/failure.js';
import type { ReporterOptions } from '../../options/options.js';
import type { Style } from '../../render/style.js';
import type { Project } from '../../source/project.js';
import type { Entry } from '../collector.js';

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
  options: ReporterOptions;
  style: Style;
  /** What the adapter has to say about the run as a whole. */
  hints: string[];
  rerunCommand(failure: Failure): string | undefined;
}

/** Something that is written when a run ends. It looks at the options itself to see whether it is wanted. */
export interface Output {
  /** Completes "failsite: could not …", which prints if `write` throws. */
  job: string;
  write(run: FinishedRun, outlets: Outlets): void;
}

/** Gives the quoted command that runs these tests, which share an error, again. */
export type CommandFor = (tests: TestRef[], project: Project) => string | undefined;
