import { requireBuilt } from '../base/built.js';
import { attempt } from '../base/safely.js';
import type * as Gherkin from '@cucumber/gherkin';
import type { Feature } from './syntax.js';
import { casesOf, stepsOf } from './cases.js';

/** What scripts/copied-packages.js copies into the package. */
type Copied = Pick<typeof Gherkin, 'AstBuilder' | 'dialects' | 'GherkinClassicTokenMatcher' | 'Parser'>;

const FIRST_KEYWORD = /^[^\S\n]*([^\s#@][^:\n]*):/m;

/** The feature in `text`, or `undefined` if it is no valid Gherkin. The parser loads at the first call. */
export function parseFeature(text: string): Feature | undefined {
  const gherkin = requireBuilt('gherkin') as Copied;
  // vitest-cucumber takes the language from its own options, so a file may have no `# language:` line.
  const keyword = FIRST_KEYWORD.exec(text)?.[1] ?? '';
  const languages = Object.keys(gherkin.dialects).filter((name) => gherkin.dialects[name]?.feature.includes(keyword));
  const features = (languages.includes('en') ? ['en'] : languages).flatMap((language) => {
    let ids = 0;
    const builder = new gherkin.AstBuilder(() => String(ids++));
    const parser = new gherkin.Parser(builder, new gherkin.GherkinClassicTokenMatcher(language));
    return attempt(() => parser.parse(text).feature) ?? [];
  });
  // Languages share words, and the wrong one reads the steps as a description.
  return features.sort((a, b) => stepCount(b) - stepCount(a))[0];
}

const stepCount = (feature: Feature): number =>
  casesOf(feature, '').reduce((sum, each) => sum + stepsOf(each).length, 0);
