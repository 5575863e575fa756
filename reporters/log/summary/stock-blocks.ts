// How each runner's own reporter prints a failure.
import { findTapMessage } from '../tap.js';
import { Block, type Found, type Layout } from './block.js';
import { namesError, textOf } from './message.js';
import type { Run } from './runs.js';

// Each mark is also spelled as PowerShell shows it under code pages 437 and 850. Jest's warnings have two spaces.
const JEST = /^ {2}(?:●|ΓùÅ|ÔùÅ) (?!Console$)\S/;
const RULE = /^(?:⎯|ΓÄ»|ÔÄ»)/;
// ` FAIL  a.test.js > adds`, or ` FAIL  a.test.js [ a.test.js ]` for a whole file. failsite's own has `›` for `>`.
const VITEST = /^ FAIL {2}[^›]+? (?:> |\[ .+ \]$)/;
const VITEST_UNHANDLED = / (?:Unhandled (?:Rejection|Error)|Uncaught Exception|Startup Error) /;
// Vitest writes its failures to standard error and its totals to standard output, so a log may mix them in any order.
const VITEST_LAYOUT = { depth: Infinity, isLoose: true, end: RULE, follows: 'vitest' } as const;
const CUCUMBER = /^(?:\d+\) Scenario:| {2}\d+\)) .* # .+:\d+$/;
const MOCHA = /^ {2}\d+\) /;
const NODE_SPEC = /^ *✖ .+ \([\d.]+ms\)$/;
const NODE_RECAP = /^test at .+:\d+:\d+$/;
const TAP = /^ *not ok \d+(?!.* # (?:TODO|SKIP))/;

/** Cucumber 12 lists all the steps and marks the one that failed. Cucumber 13 lists that one alone. */
function readScenario(lines: string[]): Partial<Found> {
  const marked = lines.findIndex((line) => /^ {3}[✖×?] /.test(line));
  const [step = '', ...below] = lines.slice(Math.max(marked, 0));
  const next = below.findIndex((line) => /^ {3}\S/.test(line));
  const text = textOf(next < 0 ? below : below.slice(0, next));
  const [name, place] = step.trim().split(' # ');
  // The step's attachments come before its error.
  const message = text.slice(Math.max(text.findIndex(namesError), 0));
  return { message: message.length > 0 ? message : [`Undefined or pending: ${name}`], place };
}

/** The header has the outermost suite. The rest of the title follows, further in than the error. */
const readMocha = (lines: string[]): Partial<Found> => ({
  message: textOf(lines.slice(lines.findIndex((line) => !/^ {7}/.test(line)))),
});

function readTap(lines: string[], keyIndent: string): Partial<Found> {
  const has = (entry: string) => lines.includes(keyIndent + entry);
  if (!has("type: 'suite'")) return { message: findTapMessage(lines, keyIndent) };
  return { kind: 'outside', message: has("failureType: 'subtestsFailed'") ? [] : findTapMessage(lines, keyIndent) };
}

/** A test that is marked `todo` is listed, but does not fail. */
function readNodeRecap([title = '', ...lines]: string[]): Partial<Found> {
  return { message: /ms\) # /.test(title) ? [] : textOf(lines) };
}

function layoutOf(body: string, run?: Run): Layout | undefined {
  const depth = body.search(/\S/);
  if (JEST.test(body)) {
    const kind = body.endsWith(' Test suite failed to run') ? 'outside' : 'test';
    return { kind, depth, isRecap: run?.heading === 'recap' };
  }
  if (VITEST.test(body)) {
    const kind = run?.heading === 'suites' || !body.includes(' > ') ? 'outside' : 'test';
    return { ...VITEST_LAYOUT, kind, isShared: true };
  }
  if (RULE.test(body) && VITEST_UNHANDLED.test(body)) return { ...VITEST_LAYOUT, kind: 'outside' };
  if (CUCUMBER.test(body))
    return { kind: body.includes(', retried) # ') ? 'logged' : 'test', depth, read: readScenario };
  // Mocha numbers its failures in the same way while the tests run, so only those after its totals are read.
  if (run?.isAwaiting('mocha') && MOCHA.test(body)) {
    return { kind: 'test', depth, isLoose: true, follows: 'mocha', read: readMocha };
  }
  if (NODE_SPEC.test(body)) return { kind: 'test', depth, end: /^ *[✔✖▶﹣] / };
  if (NODE_RECAP.test(body)) {
    return { kind: 'test', depth, hasTitleBelow: true, follows: 'node', isRecap: true, read: readNodeRecap };
  }
  if (TAP.test(body)) return { kind: 'test', depth, read: (lines) => readTap(lines, ' '.repeat(depth + 2)) };
  return undefined;
}

/** The block that this line is the header of, in `run`. */
export function openStockBlock(body: string, run?: Run): Block | undefined {
  const layout = layoutOf(body, run);
  return layout && new Block(layout);
}
