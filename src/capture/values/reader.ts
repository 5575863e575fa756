// Reads the values of a failing statement. It loads ahead of the tests, since a test that polls may have no time to spare.
import { readText } from '../../base/host.js';
import { remembering } from '../../base/remembering.js';
import { attempt } from '../../base/safely.js';
import type { FrameValues } from '../../failure/values.js';
import { isPlainlyReadable } from '../../show/inert.js';
import type { Secrets } from '../../show/secrets.js';
import { calleeName, callTaking } from '../../source/chains.js';
import { Source } from '../../source/source.js';
import { comparesOperands, membersOfStatement, referencesAt, type Reference } from '../../source/statement.js';
import { functionAround } from '../../source/tree.js';
import { isUsersFile } from '../../stack/classify.js';
import { stackLine } from '../../stack/frame.js';
import { parseFrame } from '../../stack/parse.js';
import { normalizePath } from '../../stack/paths.js';
import { matcherToPauseFor } from '../operands/matchers.js';
import { mayStayConnected } from '../sessions.js';
import { formatPositions, type Position, type TestFile } from '../stacks.js';
import { filesOfBodies } from '../track/hooks.js';
import { BehindGetters } from './behind-getters.js';
import { Bindings, type Mapper } from './bindings.js';
import type { Callers } from './callers.js';
import { Debugger } from './debugger.js';
import { valuesAt } from './frame-values.js';
import type { PausedFrame } from './pause.js';
import { isSureToFail, type SourceFrame } from './proof.js';
import { seemsCaught, seemsToAwait } from './quick-look.js';
import { Throws } from './throws.js';

const MOST_FRAMES = 4;

/** One for the process, since it may outlast a test file. */
const control = new Debugger();

function readSource(file: string): Source | undefined {
  const text = readText(file);
  return text === undefined ? undefined : new Source(file, text);
}

/** What a pause would be for. */
export interface Plan {
  /** The assertion's matcher, if its operands are to be had from the pause alone. */
  matcher?: string;
  /** It is in a `waitFor`, and may yet pass. */
  isPolled?: boolean;
}

function isInWaitFor({ node }: SourceFrame): boolean {
  const fn = node && functionAround(node);
  return !!fn && calleeName(callTaking(fn)) === 'waitFor';
}

/** It serves one test file. */
export class Reader {
  readonly #map: Mapper;
  readonly #throws: Throws;
  #source = remembering(readSource);
  /** The debugger has come on for this file, and stays on until that ends. */
  #isOn = false;

  constructor(private readonly file: TestFile) {
    this.#map = (positions) => formatPositions(positions, file.formatter).map(parseFrame);
    this.#throws = new Throws(control, file);
  }

  /**
   * Nothing unless a pause would add to the message of the assertion at `callers`, and `'unsafe'` unless its error is sure to
   * fail the test. Once the debugger is on for this file, a pause is short enough for an attempt of `waitFor` too.
   */
  planPause(callers: Callers, abandoned: string[]): Plan | 'unsafe' | undefined {
    const { own, isCalledByRunner, mayBeCaught, isLate } = callers;
    if (mayBeCaught && !this.#isOn) return 'unsafe';
    const places = this.#map(own).map((frame) => frame && { frame, source: this.#source(frame.file) });
    const [first] = places;
    if (isLate && !(first?.source && seemsToAwait(first.source, first.frame))) return undefined;
    const hasCaller = (at: number) => own[at + 1]?.isAsync === false;
    const isCaught =
      mayBeCaught || places.some((place, at) => place?.source && seemsCaught(place.source, place.frame, hasCaller(at)));
    if (isCaught && !this.#isOn) return 'unsafe';
    const frames = own.map((caller, at): SourceFrame & Required<Position> => {
      const { frame, source } = places[at] ?? {};
      return { ...caller, source, node: frame && source?.nodeAt(frame) };
    });
    // A pause has only the frames that are running.
    const running = frames.filter(({ isAsync }) => !isAsync);
    const matcher = frames[0]?.node && matcherToPauseFor(membersOfStatement(frames[0].node));
    if (!matcher && (isLate || !this.#hasValuesToShow(running))) return undefined;
    const testSource = this.#source(normalizePath(this.file.testFile));
    const visited = () =>
      [...own.map(({ file }) => file), ...filesOfBodies()]
        .filter((file) => isUsersFile(file, this.file.testFile))
        .flatMap((file) => this.#source(normalizePath(file)) ?? []);
    const run = { testSource, visited, isCalledByRunner, isLate, abandoned };
    if (!isCaught && isSureToFail(frames, run)) return { matcher };
    return this.#isOn && running.some(isInWaitFor) ? { matcher, isPolled: true } : 'unsafe';
  }

  /** Call it only where a stall can fail no test. */
  turnOn(): void {
    if (!this.#staysOn) return;
    if (!this.#isOn) control.pauseNow(this.file, () => undefined);
    // The parser's first use is a stall too.
    this.#isOn ||= !!this.#source(normalizePath(this.file.testFile))?.tree;
  }

  /** The values on the stack as it is now. `look` is shown the frames of the assertion's library. */
  readNow(secrets: Secrets, look?: (frames: PausedFrame[]) => void): FrameValues[] {
    let read: FrameValues[] = [];
    this.#isOn = this.#staysOn;
    control.pauseNow(this.file, ({ frames }) => {
      read = this.#read(frames, secrets);
      const firstOwn = frames.findIndex(({ position }) => this.#isOwn(position));
      look?.(firstOwn < 0 ? frames : frames.slice(0, firstOwn));
    });
    if (!this.#isOn) control.release();
    return read;
  }

  /** `keep` is given each object that is thrown, and the function that reads its values. */
  readAtThrows(keep: (thrown: object, read: (secrets: Secrets) => FrameValues[]) => void): void {
    this.#throws.start((pause) => {
      const { frames } = pause;
      const error = frames.some(({ position }) => this.#isOwn(position)) && pause.thrown();
      if (isPlainlyReadable(error)) keep(error, (secrets) => this.#read(frames, secrets));
    });
  }

  stopReadingAtThrows(): void {
    this.#throws.stop();
  }

  /** The test file has ended. */
  close(): void {
    this.#throws.stop();
    control.release();
    // Jest keeps a failed file's sandbox, and so this reader, until the run ends.
    this.#source = remembering(readSource);
  }

  /** Whether the statements at `running` use a variable that the assertion's message does not show. */
  #hasValuesToShow(running: (SourceFrame & Required<Position>)[]): boolean {
    return this.#wanted(running, (frame) => frame).some(({ node, source }, at) => {
      const references = node && source ? referencesAt(node, source) : [];
      const isInMessage = ({ isArgument, path }: Reference) => isArgument && !path[0] && at === 0;
      return references.some((each) => !(isInMessage(each) && node && comparesOperands(node)));
    });
  }

  get #staysOn(): boolean {
    return this.#throws.isOn || mayStayConnected(this.file.globals);
  }

  #isOwn({ file }: Required<Position>): boolean {
    return isUsersFile(file, this.file.testFile);
  }

  /** The assertion's frame, and those of the test file, among which the reporter finds the site. */
  #wanted<Frame>(own: Frame[], positionOf: (frame: Frame) => Required<Position>): Frame[] {
    const testFile = normalizePath(this.file.testFile);
    const isInTest = (frame: Frame) => normalizePath(positionOf(frame).file) === testFile;
    // A step's definition is in no test file, and is the outermost of the user's frames.
    const step = own.some(isInTest) ? undefined : own.at(-1);
    return own.filter((frame, at) => at === 0 || isInTest(frame) || frame === step).slice(0, MOST_FRAMES);
  }

  #read(frames: PausedFrame[], secrets: Secrets): FrameValues[] {
    const own = frames.filter(({ position }) => this.#isOwn(position));
    const wanted = this.#wanted(own, ({ position }) => position);
    // A secret that the statement does not name may have been copied into a value that it does.
    for (const frame of wanted) {
      attempt(() => secrets.learn(frame.self()));
      attempt(() => [...frame.scopes()].forEach((scope) => secrets.learn(scope)));
    }
    return wanted.flatMap((frame) => attempt(() => this.#readFrame(frame, secrets)) ?? []);
  }

  #readFrame(frame: PausedFrame, secrets: Secrets): FrameValues | undefined {
    const [place] = this.#map([frame.position]);
    const source = place && this.#source(place.file);
    const node = place && source?.nodeAt(place);
    if (!place || !source || !node) return undefined;
    const values = valuesAt(node, source, new Bindings(frame, this.#map), secrets, new BehindGetters(frame));
    return { at: stackLine(place), values };
  }
}
