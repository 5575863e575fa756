// Some errors reach us wrapped in a runner's advice. The real one leads, and one hint stands for the rest.
import { stripColors } from '../base/clean-text.js';
import { packageOf } from '../stack/classify.js';
import type { Frame } from '../stack/frame.js';
import { normalizePath } from '../stack/paths.js';
import type { TraceEntry } from './fold.js';
import type { ErrorView } from './view.js';

const MOCK_FACTORY = /^\[vitest\] There was an error when mocking a module\./;
const HOISTED = /before initialization|is not defined/;
/** Jest's page on a file that it cannot parse, with what it puts before and after that. */
const UNPARSED = /^([^]*?)\s*Jest encountered an unexpected token\n[^]*?\nDetails:\s*([^]*)$/;
const REQUIRED_MODULE = /^(Must use import to load ES Module: (.*))\n\nThe file contains ESM syntax[^]*$/;
const MORE = "FAILSITE_TRACE=full shows the runner's advice.";

function hintFor(file: string): string {
  const name = packageOf(normalizePath(file));
  return name
    ? `Jest does not transform the package "${name}": let it, with transformIgnorePatterns: ["/node_modules/(?!(\\\\.pnpm|${name})/)"].`
    : 'Jest cannot parse this file as it is: it needs a "transform" that handles its syntax.';
}

export function withoutAdvice(error: ErrorView, site: Frame | undefined): ErrorView {
  const { cause } = error;
  if (cause && MOCK_FACTORY.test(error.message)) {
    const why = HOISTED.test(cause.message)
      ? ' It runs before the rest of the file, so use vi.hoisted for its variables.'
      : '';
    const message = `${cause.message}\n\nThe factory of a vi.mock threw this.${why} ${MORE}`;
    // Vitest gives its own error some of the factory's frames, out of order. The site is the one of the test file that tells.
    const within = cause.entries.filter((entry) => entry.type !== 'frame' || entry.frame.kind !== 'test');
    const entries: TraceEntry[] = site
      ? [...within, { type: 'frame', frame: site }]
      : [...cause.entries, ...error.entries];
    return {
      ...cause,
      message,
      entries,
      hidden: [...cause.hidden, ...error.hidden],
      origin: (cause.origin?.kind === 'test' ? site : undefined) ?? cause.origin ?? error.origin,
    };
  }
  const text = /Jest encountered|Must use import/.test(error.message) ? stripColors(error.message) : '';
  const [, before, details = ''] = UNPARSED.exec(text) ?? [];
  const [, required, file] = REQUIRED_MODULE.exec(text) ?? [];
  const real = before === undefined ? required : [before, details.trimEnd()].filter(Boolean).join('\n');
  const named = file ?? /^(?:\w*Error: )?(.+?):(?:\d+$| )/m.exec(details)?.[1] ?? '';
  return real ? { ...error, message: `${real}\n\n${hintFor(named)}\n${MORE}` } : error;
}
