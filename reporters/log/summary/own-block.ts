import { stepPlaceOf } from '../frame-line.js';
import type { ReadFrame } from '../frame-reader.js';
import { Block, type Found } from './block.js';
import { textOf } from './message.js';
import type { Run } from './runs.js';

const FILE = String.raw`\.(?:[cm]?[jt]sx?|feature|vue|svelte)`;
// `FAIL a.test.js › adds`, or in a compact report `FAIL a.test.js:5:3 adds`. A server's log may have `WARN` lines too.
const HEADER = new RegExp(
  String.raw`^ ?(FAIL|WARN(?=.*${FILE} › | +Unhandled error)) +(?:\[.+?\] )?(?:Unhandled error|(\S.*?(?:${FILE}(:\d+(?::\d+)?)?(?= |$)|(?= › ))))(.*)`,
);
/** What may follow the first place in a header, and is not the title of a test. */
const NO_TITLE = new RegExp(String.raw`^(?: \([^()]*\)| \S+${FILE})*$`);
const COUNT = /\((?:(?:\+|and )(\d+) more \w+|[^()]*?(\d+) tests[^()]*)\)$/;
const AGAIN = /^ {2}The same error came (\d+) more times?[.:]$/;
const VARIANTS = /^ {2}\d+ more failures? at this line:$/;
/** A line of a scenario, after its mark and number. */
const QUOTED_STEP = /^ +[✓✗?-] +\d+ \|/;
/** What Jest prints next, indented like a report. */
const JESTS_OWN = /^ {2}(?:(?:●|ΓùÅ|ÔùÅ) |console\.[a-z]+(?: \S+:\d+.*)?$)/i;
const COMPACT_END = /^$|^\((?:in diffs, |FAILSITE_TRACE=)/;
const AS_ABOVE = ' (the same message)';
const MOST_VARIANTS = 10_000;

/** One section of a report of failsite's own: a `FAIL` line and the lines under it. */
class OwnBlock extends Block {
  /** The line under the header tells, since a compact report has its message there, at the margin. */
  #isCompact?: boolean;
  /** In a full report, the names of the tests that share the error end at the first blank line. */
  #isInHeader = true;
  /** In a compact report they come last. */
  #isPastError = false;
  /** The other errors of the same line, once their heading has come. */
  #variants?: { lines: string[]; times: number }[];
  place?: string;

  override get errors(): Found[] {
    const { layout, frames, place, times } = this;
    // A compact report of a scenario starts with the step.
    const lines = this.lines.slice(this.#isCompact && place?.includes('.feature:') ? 1 : 0);
    return [{ lines, times }, ...(this.#variants ?? [])].map(({ lines, times }) => {
      return { kind: layout.kind, message: textOf(lines), frames, place, times };
    });
  }

  override holds(body: string, isRunners: boolean): boolean {
    // Jest's line for a file that has failed tests reads like a header, but is followed at once by indented lines.
    if (this.#isCompact === undefined && this.layout.kind === 'outside' && body.startsWith(' ')) return false;
    this.#isCompact ??= /^\S/.test(body);
    if (JESTS_OWN.test(body)) return false;
    return this.#isCompact ? !COMPACT_END.test(body) && !isRunners : super.holds(body, isRunners);
  }

  override add(body: string): void {
    this.#isInHeader &&= !this.#isCompact && body !== '';
    this.#isPastError ||= body.startsWith('also ');
    const [step, again] = [this.#isCompact ? undefined : stepPlaceOf(body), AGAIN.exec(body)];
    if (this.#isInHeader || this.#isPastError || body === '') return;
    if (this.#variants) this.#addToVariant(body, this.#variants);
    else if (VARIANTS.test(body)) this.#variants = [];
    else if (again) this.times += Number(again[1]);
    else if (step) this.place ??= step;
    else if (!QUOTED_STEP.test(body)) super.add(body);
  }

  override addFrame(frame: ReadFrame): void {
    if (!this.#variants && !this.#isPastError) super.addFrame(frame);
  }

  /** The names of an error's tests are indented by four spaces, and its message by more. */
  #addToVariant(body: string, variants: { lines: string[]; times: number }[]): void {
    const last = variants.at(-1);
    if (!/^ {4}\S/.test(body)) {
      if (last) this.keep(body, last.lines);
    } else if (body.endsWith(AS_ABOVE) || variants.length >= MOST_VARIANTS) (last ?? this).times++;
    else variants.push({ lines: [], times: 1 });
  }
}

/** The block that this line is the header of, in `run`. */
export function openOwnBlock(body: string, run?: Run): Block | undefined {
  const [, badge, place, line, rest = ''] = HEADER.exec(body) ?? [];
  if (!badge) return undefined;
  const [, more, all] = COUNT.exec(rest) ?? [];
  const kind = badge === 'WARN' ? 'logged' : NO_TITLE.test(rest) ? 'outside' : 'test';
  // Vitest's totals go to another stream, and may overtake the report.
  const follows = kind !== 'test' || run?.isAwaiting('vitest') ? 'vitest' : undefined;
  const block = new OwnBlock({ kind, depth: 1, follows });
  block.times = more ? Number(more) + 1 : Number(all ?? 1);
  block.place = line && place;
  return block;
}
