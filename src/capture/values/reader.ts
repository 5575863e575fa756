// Reads the values of a failing statement. Built as a file of its own, which the test process loads when it first needs it.
import { WITHHELD } from '../../base/format-value.js';
import { remembering } from '../../base/remembering.js';
import { attempt } from '../../base/safely.js';
import type { FrameValues, Value } from '../../failure/values.js';
import { Source } from '../../source/source.js';
import { isCaughtAt, referencesAt, type Reference } from '../../source/statement.js';
import { stackLine } from '../../stack/frame.js';
import { parseFrame } from '../../stack/parse.js';
import { formatPositions, type Formatter, type Position } from '../track/traces.js';
import { Bindings, type Mapper } from './bindings.js';
import { dataOf, descriptorOf, isPlainlyReadable } from './inert.js';
import { isOwnFile } from './own-file.js';
import { Pauser, type PausedFrame } from './pause.js';
import { createMask, isSecretName } from './secrets.js';
import { HTTP_PARTS, isResponse, mayBeSecret, show, type Showing } from './show.js';

/** The assertion's frame, and those of the test file, among which the reporter finds the site. */
const MOST_FRAMES = 4;
const MOST_REFERENCES = 12;

export interface Surroundings {
  /** The test's global object. */
  globals: typeof globalThis;
  formatter: Formatter;
  readFile: (file: string) => string;
}

/** What to show for a reference to `root`: the last object on its path that can be reached without running code. */
function valueFor({ token, path, isRead, isArgument }: Reference, root: unknown, showing: Showing): Value | undefined {
  let [name, value, isSecret] = [token.value, root, isSecretName(token.value)];
  let first: string | undefined;
  for (const [at, { key, text }] of path.entries()) {
    first = key;
    const found = showing.hidden.includes(value) ? undefined : descriptorOf(value, key);
    if (isResponse(value) && HTTP_PARTS.test(key)) break;
    if ((isRead && at === path.length - 1) || found?.value === undefined || found.value === null) break;
    [name, value, first] = [name + text, found.value as unknown, undefined];
    isSecret ||= isSecretName(key);
  }
  const text = show(value, first, showing);
  return text === undefined ? undefined : { name, text: isSecret && mayBeSecret(value) ? WITHHELD : text, isArgument };
}

export class Reader {
  readonly #pauser: Pauser;
  readonly #source: (file: string) => Source | undefined;
  readonly #map: Mapper;

  constructor(private readonly surroundings: Surroundings) {
    const { globals, formatter, readFile } = surroundings;
    this.#pauser = new Pauser(globals);
    this.#source = remembering((file) => attempt(() => new Source(file, readFile(file).replace(/^\ufeff/, ''))));
    this.#map = (positions) => (positions.length > 0 ? formatPositions(positions, formatter).map(parseFrame) : []);
  }

  /** Whether the source shows that what is thrown through these frames will be caught. */
  isCaught(positions: Position[]): boolean {
    return this.#map(positions).some((frame) => {
      const token = frame && this.#source(frame.file)?.tokenAt(frame);
      return !!token && isCaughtAt(token);
    });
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
    const wanted = own.filter((frame, at) => at === 0 || isInTest(frame)).slice(0, MOST_FRAMES);
    const hidden = [process.env, dataOf(dataOf(this.surroundings.globals, 'process'), 'env')].filter(isPlainlyReadable);
    const mask = createMask(hidden);
    return wanted.flatMap((frame) => attempt(() => this.#readFrame(frame, { hidden, mask })) ?? []);
  }

  #readFrame(frame: PausedFrame, secrets: Omit<Showing, 'stateOf'>): FrameValues | undefined {
    const [place] = this.#map([frame.position]);
    const source = place && this.#source(place.file);
    const token = place && source?.tokenAt(place);
    if (!place || !source || !token) return undefined;
    // Node keeps it under a symbol up to version 22, and then in a private field.
    const stateOf = (response: object) => {
      const key = Object.getOwnPropertySymbols(response).find(({ description }) => description === 'state');
      return key ? dataOf(response, key) : frame.privateField(response, '#state');
    };
    const bindings = new Bindings(frame, this.#map);
    const values = new Map<string, Value>();
    for (const reference of referencesAt(token).slice(0, MOST_REFERENCES)) {
      const bound = bindings.valueOf(reference.token, source.positionOf(reference.token));
      // V8 gives `undefined` for a variable that it has optimised away, too.
      const value =
        bound?.value !== undefined && attempt(() => valueFor(reference, bound.value, { ...secrets, stateOf }));
      if (value && !values.has(value.name)) values.set(value.name, value);
    }
    return { at: stackLine(place), values: [...values.values()] };
  }
}
