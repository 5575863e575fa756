import type { TestRef } from '../failure/failure.js';
import type { Occurrences, Section } from '../view/section.js';
import type { View } from '../view/view.js';
import type { Entry, Fault, Found } from './collector.js';
import type { Listed } from './tally.js';

/** Every failure whole, for the outputs that need them at the end. It stays empty where none is wanted. */
export class Archive {
  /** Each error, with all the tests that it failed in just the same way. */
  readonly entries = new Map<Entry, { view: View; tests: TestRef[] }>();
  readonly faults = new Map<Fault, Occurrences>();

  /** All that is known of an entry of the ending. */
  sectionOf({ row, of }: Listed): Section | undefined {
    const tests = new Set(row.tests);
    const faults = 'aside' in of ? new Set([...of.tests.values()].map(([own]) => own)) : [of];
    const [first, ...others] = [...faults]
      .flatMap((fault) => this.faults.get(fault) ?? [])
      .filter(({ test }) => tests.has(test));
    return first && { same: [first, ...others], variants: [], during: 'aside' in of ? of.aside : undefined };
  }

  add({ occurrence, entry, isAside }: Found): void {
    const kept = this.entries.get(entry) ?? { view: occurrence.view, tests: [] };
    kept.tests.push(occurrence.test);
    this.entries.set(entry, kept);
    if (isAside) return;
    const same = this.faults.get(entry.fault);
    if (same) same.push(occurrence);
    else this.faults.set(entry.fault, [occurrence]);
  }
}
