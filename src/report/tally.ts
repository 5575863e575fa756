import { attempt } from '../base/safely.js';
import type { TestRef } from '../failure/failure.js';
import type { StepLocator } from '../gherkin/step-locator.js';
import { hasDiff, leavesFramesOut } from '../render/compact.js';
import { addToRow, rowOfCommon, startRow, type Row } from '../render/rows.js';
import { unmappedIn } from '../site/fit.js';
import type { Frame } from '../stack/frame.js';
import { framesLeftOut, listedIn } from '../view/section.js';
import type { View } from '../view/view.js';
import type { Fault, Found } from './collector.js';
import type { CommonError, CommonErrors } from './common-errors.js';

export interface Counted extends Row {
  /** The frames that the fault's report lists. */
  listed: Frame[];
  /** What must run for the fault to come again, where that is not just its `tests`. */
  toRerun?: TestRef[];
}

/** One entry of the ending: a fault, or an error that came during each of several tests. */
export interface Listed {
  row: Counted;
  of: Fault | CommonError;
}

const titleKey = ({ project, file }: TestRef, title: string | undefined) => JSON.stringify([project, file, title]);

/** What the ending needs of a run's failures. It is all that stays of one that has printed, so it holds no view. */
export class Tally {
  readonly faults = new Map<Fault, Counted>();
  /** The tests whose line only the test process could have told. */
  readonly withoutLine: TestRef[] = [];
  /** The tests whose values `FAILSITE_VALUES=all` would read. */
  readonly withUnreadValues = new Set<TestRef>();
  hiddenFrames = 0;
  /** Whether some error has each of these. */
  readonly some = { fullTrace: false, unmapped: false, diff: false, framesLeftOut: false };

  constructor(
    private readonly steps: StepLocator,
    private readonly compact: boolean,
  ) {}

  add({ occurrence, entry: { fault }, isNew, isAside }: Found): void {
    const { test, view } = occurrence;
    const { siteKind = 'declaration' } = view.failure;
    if (siteKind === 'declaration' && !fault.unread && !view.isWithheld && test.titles.length > 0)
      this.withoutLine.push(test);
    if (isNew) attempt(() => this.#note(view));
    if (isAside) return;
    if (view.failure.hasUnreadValues) this.withUnreadValues.add(test);
    let counted = this.faults.get(fault);
    if (counted) addToRow(counted, occurrence);
    else {
      counted = { ...startRow(occurrence), listed: listedIn(view.error) };
      this.faults.set(fault, counted);
    }
    if (isNew) this.hiddenFrames += framesLeftOut(view, counted.listed);
    // An error that the test did not throw itself may need the tests around it too.
    const { isStray, neverStarted } = view.failure;
    const needsFile =
      isStray || neverStarted || attempt(() => this.steps.needsWholeFile({ ...view.failure, tests: [test] }));
    if (needsFile) counted.toRerun ??= counted.tests.slice(0, -1);
    counted.toRerun?.push(needsFile ? { ...test, titles: [] } : test);
  }

  /** A timeout that other failures followed comes first, then what broke most tests, and last the tests that never started. */
  list(commonErrors: CommonErrors): Listed[] {
    const members = new Map<CommonError, Set<TestRef>>();
    const own = [...this.faults].flatMap(([fault, row]): Listed | [] => {
      const tests: TestRef[] = [];
      for (const test of row.tests) {
        const common = commonErrors.over(test, fault);
        if (common) members.set(common, (members.get(common) ?? new Set<TestRef>()).add(test));
        else tests.push(test);
      }
      return tests.length > 0 ? { of: fault, row: { ...row, tests } } : [];
    });
    const common = [...members].map(([of, tests]) => ({
      of,
      row: { ...rowOfCommon(of.aside, [...tests]), listed: [] },
    }));
    const followed = new Set(
      own.flatMap(({ row }) => (row.follows ? row.tests.map((test) => titleKey(test, row.follows)) : [])),
    );
    const leads = ({ row }: Listed) =>
      row.neverStarted
        ? -1
        : Number(!row.follows && row.tests.some((test) => followed.has(titleKey(test, test.titles.at(-1)))));
    return [...common, ...own].sort((a, b) => leads(b) - leads(a) || b.row.tests.length - a.row.tests.length);
  }

  #note(view: View): void {
    const { some } = this;
    some.fullTrace ||= view.trace === 'full';
    some.unmapped ||= unmappedIn(view.failure.error).length > 0;
    if (!this.compact) return;
    some.diff ||= hasDiff(view);
    some.framesLeftOut ||= leavesFramesOut(view);
  }
}
