// V8 tells every debugger of a pause, so there is none while the tests have a debugger of their own. Node cannot list the
// sessions in a process, so their calls are watched.
import type { Session } from 'node:inspector';
import { attempt } from '../../base/safely.js';

/** Marks a session of ours. */
export const OUR_SESSION = Symbol.for('failsite.session');
/** On Node's class, which outlives this module in Vitest's vm pools. */
const KNOWN = Symbol.for('failsite.debuggers');

interface Known {
  sessions: Set<object>;
  onChange?: () => void;
}

const inspector = () => process.getBuiltinModule('node:inspector');

function before(method: 'post' | 'disconnect', listener: (session: Session, args: unknown[]) => void): void {
  const { prototype } = inspector().Session;
  const apply = (original: (...args: unknown[]) => unknown, self: Session, args: unknown[]) => {
    attempt(() => OUR_SESSION in self || listener(self, args));
    return Reflect.apply(original, self, args);
  };
  Reflect.set(prototype, method, new Proxy(Reflect.get(prototype, method) as () => unknown, { apply }));
}

/** Call it before the tests load. A session that turned its debugger on earlier is not seen. */
export function watchDebuggers(): Known {
  const { Session } = inspector();
  if (KNOWN in Session) return Session[KNOWN] as Known;
  const known: Known = { sessions: new Set() };
  Object.defineProperty(Session, KNOWN, { value: known });
  const turnedOff = (session: Session) => known.sessions.delete(session) && known.onChange?.();
  before('disconnect', turnedOff);
  before('post', (session, [method]) => {
    if (method === 'Debugger.disable') turnedOff(session);
    if (method !== 'Debugger.enable') return;
    known.sessions.add(session);
    known.onChange?.();
  });
  return known;
}

/** Whether Node was started with `--inspect`, or a session in this process has its debugger on. */
export const hasOtherDebugger = (): boolean => !!inspector().url() || watchDebuggers().sessions.size > 0;
