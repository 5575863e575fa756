import type { Occurrences, Section } from '../view/section.js';
import type { View } from '../view/view.js';
import type { Fault, Found } from './collector.js';
import { excerptKey } from './group.js';

/** What shares a report. A full trace shows each test's own frames, so there only errors that are alike in all do. */
export type Shared = Fault | View;

const sharedBy = ({ view, fault }: Found): Shared => (view.trace === 'full' ? view : fault);

/**
 * Lays out errors as sections: one for each fault in each file, in the order in which they came.
 * `reported` has what has had its report, and gains what these sections give one.
 */
export function arrange(found: Found[], reported: Set<Shared>): (Section & { fault: Fault })[] {
  const groups: [Found, ...Found[]][] = [];
  const groupsOf = new Map<Shared, Map<unknown, Found[]>>();
  for (const each of found) {
    const { test, view } = each;
    const byFile = groupsOf.get(sharedBy(each)) ?? new Map<unknown, Found[]>();
    groupsOf.set(sharedBy(each), byFile);
    // Files that fail whole in the very same way, as on a broken import, have nothing of their own to show.
    const isOfNoFile = view.failure.atLoad && view.focus?.file !== test.file;
    const key = isOfNoFile ? view : test.file;
    const group = byFile.get(key);
    if (group) group.push(each);
    else byFile.set(key, (groups[groups.length] = [each]));
  }
  const byExcerpt = new Map<string, Occurrences[]>();
  return groups.flatMap((same) => {
    const [first] = same;
    const { fault } = first;
    const isRepeat = reported.has(sharedBy(first));
    reported.add(sharedBy(first));
    const excerpt = isRepeat ? undefined : excerptKey(first.view);
    const key = excerpt && JSON.stringify([excerpt, first.test.file, fault.isWarning]);
    const earlier = key ? byExcerpt.get(key) : undefined;
    if (earlier) {
      earlier.push(same);
      return [];
    }
    const variants: Occurrences[] = [];
    if (key) byExcerpt.set(key, variants);
    return { same, variants, isRepeat, fault };
  });
}
