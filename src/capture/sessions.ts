// Sessions of V8's inspector: ours, and those of the tests and their runner, which ours must not disturb.
// Node cannot list the sessions of a process, so their calls are watched.
import type { Runtime, Session } from 'node:inspector';
import { attempt } from '../base/safely.js';

const OURS = Symbol.for('failsite.session');
/** On Node's class, so that two copies of failsite share one watch. */
const WATCHED = Symbol.for('failsite.sessions');
const HANDOVER = 'failsite.handover';

/** What the other sessions have turned on. */
interface Others {
  Debugger: Set<Session>;
  Runtime: Set<Session>;
  coverage: Set<Session>;
  /** The sessions from before the watch began have been looked for. */
  isComplete?: boolean;
  /** Called after another session has turned one of them on or off, or begun to listen. */
  onChange?: () => void;
}

const SWITCHES: Record<string, [what: 'Debugger' | 'Runtime' | 'coverage', isOn: boolean] | undefined> = {
  'Debugger.enable': ['Debugger', true],
  'Debugger.disable': ['Debugger', false],
  'Runtime.enable': ['Runtime', true],
  'Runtime.disable': ['Runtime', false],
  'Profiler.startPreciseCoverage': ['coverage', true],
  'Profiler.stopPreciseCoverage': ['coverage', false],
};

const inspector = () => process.getBuiltinModule('node:inspector');

/**
 * Whether a session of ours may stay connected while tests run that have `globals`. While there is any, Node's own console
 * hands each call to V8's too, which makes a string of a `%s` argument. So this would throw:
 *
 *     console.log('%s', Object.create(null));
 *
 * Jest and Vitest give the tests a console of their own.
 */
export const mayStayConnected = (globals: typeof globalThis): boolean =>
  globals.console !== process.getBuiltinModule('node:console');

/** A session of ours. It is on this thread, so it answers before `post` returns. */
export class OwnSession {
  readonly events: Session = Object.defineProperty(new (inspector().Session)(), OURS, { value: true });

  constructor() {
    this.events.connect();
  }

  ask<Answer>(method: string, parameters?: object): Answer | undefined {
    let answer: unknown;
    this.events.post(method, parameters, (_, result) => (answer = result));
    return answer as Answer | undefined;
  }

  /** Calls `use` with the id by which the inspector knows `value`. */
  withId<Result>(value: object, use: (objectId: string | undefined, objectGroup: string) => Result): Result {
    // The inspector evaluates in the main context, which need not be the test's.
    const main = process.getBuiltinModule('node:vm').runInThisContext('globalThis') as object;
    Reflect.set(main, Symbol.for(HANDOVER), value);
    try {
      const evaluated = { expression: `globalThis[Symbol.for('${HANDOVER}')]`, objectGroup: HANDOVER };
      return use(this.ask<Runtime.EvaluateReturnType>('Runtime.evaluate', evaluated)?.result.objectId, HANDOVER);
    } finally {
      Reflect.deleteProperty(main, Symbol.for(HANDOVER));
      this.ask('Runtime.releaseObjectGroup', { objectGroup: HANDOVER });
    }
  }
}

function after(
  method: 'post' | 'disconnect' | 'on' | 'addListener',
  listener: (session: Session, args: unknown[]) => void,
): void {
  const { prototype } = inspector().Session;
  function apply(original: (...args: unknown[]) => unknown, self: Session, args: unknown[]): unknown {
    const result = Reflect.apply(original, self, args);
    attempt(() => OURS in self || listener(self, args));
    return result;
  }
  Reflect.set(prototype, method, new Proxy(Reflect.get(prototype, method) as () => unknown, { apply }));
}

/** The first call begins the watch, so make it before the tests load. */
export function otherSessions(): Others {
  // If nobody has loaded the module, there are no sessions yet. This list of Node's is not public.
  const isFirst =
    (process as { moduleLoadList?: string[] }).moduleLoadList?.includes('NativeModule inspector') === false;
  const { Session } = inspector();
  if (WATCHED in Session) return Session[WATCHED] as Others;
  const others: Others = { Debugger: new Set(), Runtime: new Set(), coverage: new Set(), isComplete: isFirst };
  Object.defineProperty(Session, WATCHED, { value: others });
  after('disconnect', (session) => {
    for (const sessions of [others.Debugger, others.Runtime, others.coverage]) sessions.delete(session);
    others.onChange?.();
  });
  for (const method of ['on', 'addListener'] as const) after(method, () => others.onChange?.());
  after('post', (session, [method]) => {
    const [what, isOn] = SWITCHES[String(method)] ?? [];
    if (!what) return;
    others[what][isOn ? 'add' : 'delete'](session);
    others.onChange?.();
  });
  return others;
}

/** Whether someone else would hear of that event: through `--inspect`, or a session in this process. */
export function isHeard(event: 'Debugger.paused' | 'Runtime.consoleAPICalled'): boolean {
  // Jest's session for coverage turns its debugger on, and listens to nothing.
  const listens = (session: Session) =>
    [event, 'inspectorNotification'].some((name) => session.listenerCount(name) > 0);
  return (
    !!inspector().url() || [...otherSessions()[event === 'Debugger.paused' ? 'Debugger' : 'Runtime']].some(listens)
  );
}

/** The connected sessions of others, by a search of the heap, which takes about half a second. */
function findSessions(own: OwnSession): Session[] {
  const { prototype } = inspector().Session;
  const found: Session[] = [];
  own.withId(prototype, (prototypeObjectId, objectGroup) => {
    const list = own.ask<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', { prototypeObjectId, objectGroup });
    const functionDeclaration = 'function (list) { this.push(...list); }';
    const given = [{ objectId: list?.objects.objectId }];
    own.withId(found, (objectId) =>
      own.ask('Runtime.callFunctionOn', { objectId, functionDeclaration, arguments: given }),
    );
  });
  // A subclass's `post` may give a promise.
  const { post } = prototype as { post: (this: Session, method: string) => void };
  const isConnected = (session: Session) => attempt(() => (post.call(session, 'Runtime.getIsolateId'), true));
  return found.filter((session) => !(OURS in session) && isConnected(session));
}

/** Whether V8 may be counting coverage. A session that is older than the watch, as a runner's is, may have started it. */
export function mayCountCoverage(own: OwnSession): boolean {
  const others = otherSessions();
  if (process.env.NODE_V8_COVERAGE) return true;
  if (!others.isComplete) for (const session of findSessions(own)) others.coverage.add(session);
  others.isComplete = true;
  return others.coverage.size > 0;
}
