import { hasOwnLine, type Occurrences, type Section } from '../view/section.js';
import type { Entry, Fault, Found } from './collector.js';
import type { CommonError, CommonErrors } from './common-errors.js';
import { excerptKey } from './group.js';

/** What shares a report. A full trace shows each test's own frames, so there only errors that are alike in all do. */
type Shared = Fault | Entry;

const sharedBy = ({ occurrence: { view }, entry }: Found): Shared => (view.trace === 'full' ? entry : entry.fault);

/** The occurrences of each fault in each file, in the order in which they came. */
function byFaultAndFile(found: Found[]): { first: Found; same: Occurrences }[] {
  const groups: { first: Found; same: Occurrences }[] = [];
  const groupsOf = new Map<Shared, Map<unknown, Occurrences>>();
  for (const each of found) {
    const { test, view } = each.occurrence;
    const byFile = groupsOf.get(sharedBy(each)) ?? new Map<unknown, Occurrences>();
    groupsOf.set(sharedBy(each), byFile);
    const key = hasOwnLine(each.occurrence) ? test.file : view;
    const known = byFile.get(key);
    known?.push(each.occurrence);
    if (known) continue;
    const same: Occurrences = [each.occurrence];
    byFile.set(key, same);
    groups.push({ first: each, same });
  }
  return groups;
}

type Arranged = Section & { fault: Fault };

/** Lays out errors as sections, and notes under which test each has had its report. Those with a common error come first. */
export function arrange(found: Found[], commonErrors: CommonErrors): Arranged[] {
  const sections = new Map<CommonError, Arranged>();
  const others = found.filter(({ occurrence, entry: { fault } }) => {
    const { test } = occurrence;
    const common = commonErrors.over(test, fault);
    if (!common) return true;
    const { aside: during, reportedUnder: repeats } = common;
    if (!sections.get(common)?.same.push(occurrence))
      sections.set(common, { same: [occurrence], variants: [], during, repeats, fault });
    common.reportedUnder ??= test;
    return false;
  });
  return [...sections.values(), ...byOwnError(others)];
}

function byOwnError(found: Found[]): Arranged[] {
  const byExcerpt = new Map<string, Occurrences[]>();
  return byFaultAndFile(found).flatMap(({ first, same }) => {
    const [{ occurrence }, { fault }, shared] = [first, first.entry, sharedBy(first)];
    const repeats = shared.reportedUnder;
    shared.reportedUnder ??= occurrence.test;
    const excerpt = repeats ? undefined : excerptKey(occurrence.view);
    const key = excerpt && JSON.stringify([excerpt, occurrence.test.file, fault.isWarning]);
    const earlier = key ? byExcerpt.get(key) : undefined;
    earlier?.push(same);
    if (earlier) return [];
    const variants: Occurrences[] = [];
    if (key) byExcerpt.set(key, variants);
    return { same, variants, repeats, fault };
  });
}
