// Reads the values of a failing statement. Built as a file of its own, which the test process loads when it first needs it.
import { remembering } from '../../base/remembering.js';
import { attempt } from '../../base/safely.js';
import type { FrameValues } from '../../failure/values.js';
import { Source } from '../../source/source.js';
import { isCaughtAt } from '../../source/outcome.js';
import { referencesAt } from '../../source/statement.js';
import { stackLine } from '../../stack/frame.js';
import { parseFrame } from '../../stack/parse.js';
import { formatPositions, type Formatter, type Position } from '../track/traces.js';
import { Bindings, type Mapper } from './bindings.js';
import { valuesAt } from './frame-values.js';
import { dataOf, isPlainlyReadable } from './inert.js';
import { isOwnFile } from './own-file.js';
import { Pauser, type PausedFrame } from './pause.js';
import { Secrets } from './secrets.js';

/** The assertion's frame, and those of the test file, among which the reporter finds the site. */
const MOST_FRAMES = 4;

export interface Surroundings {
  /** The test's global object. */
  globals: typeof globalThis;
  formatter: Formatter;
  readFile: (file: string) => string;
}

export class Reader {
  readonly #pauser: Pauser;
  readonly #source: (file: string) => Source | undefined;
  readonly #map: Mapper;

  constructor(private readonly surroundings: Surroundings) {
    const { globals, formatter, readFile } = surroundings;
    this.#pauser = new Pauser(globals);
    this.#source = remembering((file) => attempt(() => new Source(file, readFile(file).replace(/^\ufeff/, ''))));
    this.#map = (positions) => formatPositions(positions, formatter).map(parseFrame);
  }

  /** Whether a pause is of use: the source shows variables at these frames, and not that what is thrown will be caught. */
  isWorthReading(positions: Position[]): boolean {
    const tokens = this.#map(positions).map((frame) => frame && this.#source(frame.file)?.tokenAt(frame));
    return (
      !tokens.some((token) => token && isCaughtAt(token)) &&
      tokens.some((token) => token && referencesAt(token).length > 0)
    );
  }

  /** The values on the stack as it is now. */
  readNow(testFile: string): FrameValues[] {
    let read: FrameValues[] = [];
    this.#pauser.pause((frames) => (read = this.#read(frames, testFile)));
    return read;
  }

  /** Leaves the debugger on. `keep` is given each object that is thrown, and the function that reads its values. */
  readAtThrows(testFile: () => string, keep: (thrown: object, read: () => FrameValues[]) => void): void {
    this.#pauser.pauseOnThrows((frames, thrown) => {
      const error = frames.some(({ position }) => isOwnFile(position.file, testFile())) && thrown();
      if (isPlainlyReadable(error)) keep(error, () => this.#read(frames, testFile()));
    });
  }

  stop(): void {
    this.#pauser.stop();
  }

  #read(frames: PausedFrame[], testFile: string): FrameValues[] {
    const own = frames.filter(({ position }) => isOwnFile(position.file, testFile));
    const isInTest = ({ position }: PausedFrame) =>
      position.file.replaceAll('\\', '/') === testFile.replaceAll('\\', '/');
    // A step's definition is in no test file, and is the outermost of the user's frames.
    const step = own.some(isInTest) ? undefined : own.at(-1);
    const wanted = own.filter((frame, at) => at === 0 || isInTest(frame) || frame === step).slice(0, MOST_FRAMES);
    const secrets = new Secrets(
      [process.env, dataOf(dataOf(this.surroundings.globals, 'process'), 'env')].filter(isPlainlyReadable),
    );
    // A secret that the statement does not name may have been copied into a value that it does.
    for (const frame of wanted) {
      attempt(() => [...frame.scopes()].forEach((scope) => secrets.learn(scope, 1)));
      // Cucumber's World has the run's parameters.
      attempt(() => secrets.learn(dataOf(frame.self(), 'parameters'), 3));
    }
    return wanted.flatMap((frame) => attempt(() => this.#readFrame(frame, secrets)) ?? []);
  }

  #readFrame(frame: PausedFrame, secrets: Secrets): FrameValues | undefined {
    const [place] = this.#map([frame.position]);
    const source = place && this.#source(place.file);
    const token = place && source?.tokenAt(place);
    if (!place || !source || !token) return undefined;
    // Node keeps it under a symbol up to version 22, and then in a private field.
    const stateOf = (response: object) => {
      const key = Object.getOwnPropertySymbols(response).find(({ description }) => description === 'state');
      return key ? dataOf(response, key) : frame.privateField(response, '#state');
    };
    const values = valuesAt(token, source, new Bindings(frame, this.#map), { secrets, stateOf, keys: new WeakMap() });
    return { at: stackLine(place), values };
  }
}
