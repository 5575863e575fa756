// Runs where the tests do. node:test calls each body within an async resource, which async_hooks shows us. That resource is
// its own `Test`, whose fields and methods `pass` and `fail` are not public. Without them, the reporter works alone.
import { createHook, executionAsyncResource } from 'node:async_hooks';
import { attempt, isObject, read } from '../../../src/base/safely.js';
import { Probe, type Body } from '../../../src/capture/index.js';
import type { HeardLog } from '../../../src/failure/heard-logs.js';
import type { ProbeSettings } from '../../../src/options/probe-settings.js';
import { addRecord, ownerKey, TIMEOUT, type NodeRecord } from './record.js';

/** A test, a suite or a hook. */
interface Test {
  name: string;
  fn: Body;
  parent: Test | null;
  /** A hook's. */
  parentTest?: Test;
  entryFile?: string;
  loc?: { file: string; line: number };
  error: unknown;
  startTime: unknown;
  endTime: unknown;
  activeSubtests: number;
  expectFailure?: unknown;
  pass: (this: Test) => void;
  fail: (this: Test, error: unknown) => void;
}

const CUT_SHORT = /^(?:uncaughtException|unhandledRejection|cancelledByParent|testAborted)$/;

const RUNNER = { globals: globalThis, timeout: TIMEOUT, mapsLate: true, namesOperands: true };

const kindOf = (resource: object) => resource.constructor?.name;
/** A second parameter, after the test's context, is the `done` callback. */
const takesDone = (test: Test) => test.fn.length > 1;
const fileOf = (test: Test) => (test.parentTest ?? test).entryFile ?? test.loc?.file;

/** Follows the tests of this process until the returned function is called. */
export function install(settings: ProbeSettings, heard: (log: HeardLog) => void): () => void {
  /** The test that called each `setImmediate`. Express logs an error from one, which may run once the next test has started. */
  const queuedBy = new WeakMap<object, object>();
  const logging = () => queuedBy.get(executionAsyncResource()) ?? probe.onlyTest;
  const probe: Probe = new Probe(settings, { ...RUNNER, logs: { owner: logging, heard } });
  /** A hook's error fails its test too, in a new wrapper. */
  const ofHooks = new WeakMap<object, NodeRecord>();
  const ofHookAround = (test: Test | null): NodeRecord | undefined =>
    test ? (ofHooks.get(test) ?? ofHookAround(test.parent)) : undefined;
  /** The async ids of the bodies that are on the stack. */
  const calling = new Set<number>();
  let unwatch: (() => void) | undefined;

  function failed(test: Test, wrapper: unknown): void {
    const [type, cause] = [String(read(wrapper, 'failureType')), read(wrapper, 'cause')];
    const [owner, inHook] = [ownerKey(test.name, test.loc?.line), !!test.parentTest];
    if (test.error !== null || type === 'subtestsFailed') return;
    const logKey = inHook ? undefined : probe.logKeyOf(test);
    const ofHook = !inHook && type === 'hookFailed' && (isObject(cause) ? ofHooks.get(cause) : ofHookAround(test));
    if (type === 'hookFailed') return void (ofHook && addRecord(wrapper, { ...ofHook, owner, logKey }));
    const [isOutside, isStray] = [CUT_SHORT.test(type), type.startsWith('un')];
    const found = probe.failed(cause, { key: test, title: inHook ? undefined : test.name, isOutside, isStray });
    probe.ended(test);
    const record = {
      ...found,
      index: 0,
      owner,
      inHook,
      takesDone: takesDone(test),
      file: fileOf(test),
      logKey,
      neverStarted: test.startTime === null,
      bodyText: inHook ? String(test.fn) : undefined,
    };
    addRecord(wrapper, record);
    // A timeout's cause is a string, so that is known by the hook's suite.
    if (test.parentTest) ofHooks.set(isObject(cause) ? cause : test.parentTest, record);
  }

  function watchOutcomes(test: Test): () => void {
    let owner = test;
    while (!Object.hasOwn(owner, 'fail')) owner = Object.getPrototypeOf(owner) as Test;
    const { pass, fail } = owner;
    owner.pass = function () {
      attempt(() => probe.ended(this));
      pass.call(this);
    };
    owner.fail = function (error) {
      if (kindOf(this) !== 'FileTest') attempt(() => failed(this, error));
      fail.call(this, error);
    };
    return () => void Object.assign(owner, { pass, fail });
  }

  function starts(id: number): void {
    const test = executionAsyncResource() as Test;
    const isHook = kindOf(test) === 'TestHook';
    if (!isHook && (kindOf(test) !== 'Test' || !test.parent)) return;
    unwatch ??= watchOutcomes(test);
    probe.fileStarts(fileOf(test) ?? '');
    // A test that waits for its subtests fails with them, so a stall of theirs cannot harm it.
    const isOver = () => test.endTime !== null || test.error !== null || test.activeSubtests > 0;
    if (!isHook) probe.testStarts({ key: test, isOver, mayRecover: () => !!test.expectFailure });
    // A body that takes `done` has no line that waits.
    if (takesDone(test)) return;
    calling.add(id);
    const caller = { hasReturned: () => !calling.has(id), makesOwn: true, tellsOfEnd: true };
    probe.follow(test, test.fn, caller, test.loc?.file);
  }

  function queued(immediate: object): void {
    const test = probe.onlyTest;
    if (test) queuedBy.set(immediate, test);
  }

  // What such a hook throws would end the process.
  const hook = createHook({
    init: (_id, type, _trigger, resource) => type === 'Immediate' && attempt(() => queued(resource)),
    before: (id) => attempt(() => starts(id)),
    after: (id) => void calling.delete(id),
  }).enable();
  return () => {
    hook.disable();
    unwatch?.();
    probe.fileEnds();
  };
}
