// The steps' errors as they were thrown, in this process or in a parallel worker.
import { randomUUID } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import type { IFormatterOptions } from '@cucumber/cucumber';
import { attempt, builtFile, folderFor, read, removeFolder, textsIn } from '../../src/report/index.js';
import { SETTINGS_VARIABLE, type Settings } from './worker/settings.js';
import { stepKey, watchSteps, type LiveError, type Noting } from './worker/step-hooks.js';

const KNOWN_VERSIONS = /^1[23]\./;

export class LiveErrors {
  readonly #errors = new Map<string, LiveError>();
  readonly #channel = path.join(os.tmpdir(), `failsite-${randomUUID()}`);
  readonly #undo: (() => void)[] = [];

  constructor(
    private readonly library: IFormatterOptions['supportCodeLibrary'],
    private readonly noting: Noting,
  ) {}

  watchHere(version: string): void {
    if (KNOWN_VERSIONS.test(version))
      this.#undo.push(watchSteps(this.library, this.noting, (step, error) => this.#errors.set(step, error)));
  }

  /** Has any parallel workers load a file of ours, through a list that is not public. */
  watchWorkers(version: string): void {
    const coordinates = read(this.library, 'originalCoordinates') as { requirePaths?: string[] } | undefined;
    if (!KNOWN_VERSIONS.test(version) || !this.noting.entersWorkers || !coordinates?.requirePaths) return;
    const file = builtFile('cjs/cucumber-worker.js');
    coordinates.requirePaths = [file, ...coordinates.requirePaths];
    process.env[SETTINGS_VARIABLE] = JSON.stringify({ ...this.noting, channel: this.#channel } satisfies Settings);
    this.#undo.push(() => {
      coordinates.requirePaths = coordinates.requirePaths?.filter((each) => each !== file);
      Reflect.deleteProperty(process.env, SETTINGS_VARIABLE);
    });
  }

  /** A worker's step has ended. It may have thrown whatever its status is, since a hook can change that. */
  collect(testCaseStartedId: string, testStepId: string): void {
    const step = stepKey(testCaseStartedId, testStepId);
    const folder = folderFor(this.#channel, step);
    attempt(() => textsIn(folder).forEach((text) => this.#errors.set(step, JSON.parse(text) as LiveError)));
    removeFolder(folder);
  }

  /** A program may run Cucumber again with the same support code. */
  stop(): void {
    for (const undo of this.#undo.splice(0)) undo();
  }

  get(testCaseStartedId: string, testStepId: string): LiveError | undefined {
    return this.#errors.get(stepKey(testCaseStartedId, testStepId));
  }
}
