// V8's debugger, on this thread. A session there answers before `post` returns, and a pause is an event within a call.
import type { Debugger, Runtime, Session } from 'node:inspector';
import { remembering } from '../../base/remembering.js';
import { soon } from '../track/promises.js';
import type { Position } from '../track/traces.js';
import { OUR_SESSION } from './other-debuggers.js';

/** The global through which the inspector hands over an object that it knows by an id. It lasts for one call. */
const HANDOVER = '__failsiteHandover';
const GROUP = 'failsite.values';
/** A pause describes every frame, and a recursion may throw again at each level. After a pause this deep, there are none until the next microtask. */
const DEEP = 200;

/** A frame of the paused stack. It is of use only until the pause ends. */
export interface PausedFrame {
  position: Required<Position>;
  /** The code that runs, and the line and column at which it starts, counted from 0. */
  script(): { text: string; line: number; column: number };
  /** A copy of each scope's variables, from the innermost to the one below the global object. */
  scopes(): Iterable<object>;
  /** Its `this`, if that is an object. */
  self(): unknown;
  /** A private field of an object, such as `#state`. */
  privateField(owner: object, name: string): unknown;
}

export class Pauser {
  readonly #session: Session;
  readonly #scripts = new Map<string, Debugger.ScriptParsedEventDataType>();
  #onPause?: (pause: Debugger.PausedEventDataType) => void;

  /** `globals` is the test's global object. */
  constructor(private readonly globals: object) {
    this.#session = new (process.getBuiltinModule('node:inspector').Session)();
    Object.defineProperty(this.#session, OUR_SESSION, { value: true });
    this.#session.on('Debugger.scriptParsed', ({ params }) => {
      if (params.url && !params.url.startsWith('node:')) this.#scripts.set(params.scriptId, params);
    });
    this.#session.on('Debugger.paused', ({ params }) => {
      try {
        this.#onPause?.(params);
      } catch {
        // The failure is reported without values.
      } finally {
        this.#ask('Runtime.releaseObjectGroup', { objectGroup: GROUP });
        this.#ask('Debugger.resume');
      }
    });
  }

  /** Calls `read` with the stack as it is now. The debugger is on for this call alone. */
  pause(read: (frames: PausedFrame[]) => void): void {
    this.#start((pause) => read(this.#framesOf(pause)));
    try {
      // Quicker than `Debugger.pause`, for which V8 searches the whole heap for compiled code to drop.
      // eslint-disable-next-line no-debugger
      debugger;
    } finally {
      this.stop();
    }
  }

  /** Calls `read` at each `throw`, until `stop`. */
  pauseOnThrows(read: (frames: PausedFrame[], thrown: () => unknown) => void): void {
    const stopAt = (state: 'all' | 'none') => this.#ask('Debugger.setPauseOnExceptions', { state });
    this.#start((pause) => {
      const id = (pause.data as Runtime.RemoteObject | undefined)?.objectId;
      if (pause.callFrames.length > DEEP) {
        stopAt('none');
        void soon(() => this.#onPause && stopAt('all'));
      }
      if (id) read(this.#framesOf(pause), () => this.#objectOf(id));
    });
    stopAt('all');
  }

  stop(): void {
    this.#onPause = undefined;
    this.#session.disconnect();
    this.#scripts.clear();
  }

  #start(onPause: (pause: Debugger.PausedEventDataType) => void): void {
    this.#session.connect();
    this.#onPause = onPause;
    this.#ask('Debugger.enable', { maxScriptsCacheSize: 0 });
  }

  #ask<Answer>(method: string, parameters?: object): Answer | undefined {
    let answer: unknown;
    this.#session.post(method, parameters, (_, result) => (answer = result));
    return answer as Answer | undefined;
  }

  /**
   * Runs `body` in the realm of the object of that id, with it as `this`. Both sides can reach `box.value`, which starts as
   * `given`. Returns the result, and what the box then held.
   */
  #call(objectId: string | undefined, body: string, given?: object): { id?: string; value: unknown } {
    const box: { value?: unknown } = { value: given };
    // An error of Node's own, such as node:assert's, is of the main realm.
    const realms = new Set([this.globals, globalThis]);
    for (const realm of realms) Object.defineProperty(realm, HANDOVER, { value: box, configurable: true });
    try {
      const functionDeclaration = `function () { const box = ${HANDOVER}; ${body} }`;
      const call = { objectId, functionDeclaration, silent: true, objectGroup: GROUP };
      const id = this.#ask<Runtime.CallFunctionOnReturnType>('Runtime.callFunctionOn', call)?.result.objectId;
      return { id, value: box.value };
    } finally {
      // Jest 30 keeps what a deleted global held.
      box.value = undefined;
      for (const realm of realms) Reflect.deleteProperty(realm, HANDOVER);
    }
  }

  /** The object itself. Asking the inspector for its properties would describe each, and so read an error's `stack`. */
  #objectOf(objectId: string | undefined): unknown {
    return this.#call(objectId, 'box.value = this;').value;
  }

  #framesOf({ callFrames }: Debugger.PausedEventDataType): PausedFrame[] {
    return callFrames.flatMap(({ functionName: name, location, scopeChain, this: self }): PausedFrame | [] => {
      const { scriptId, lineNumber, columnNumber = 0 } = location;
      const script = this.#scripts.get(scriptId);
      if (!script) return [];
      const file = script.url.startsWith('file:')
        ? process.getBuiltinModule('node:url').fileURLToPath(script.url)
        : script.url;
      const ids = scopeChain.filter(({ type }) => type !== 'global').map(({ object }) => object.objectId);
      const objectOf = remembering((id) => (id ? this.#objectOf(id) : undefined));
      return {
        position: { name, file, line: lineNumber + 1, column: columnNumber + 1 },
        script: () => ({
          text:
            this.#ask<Debugger.GetScriptSourceReturnType>('Debugger.getScriptSource', { scriptId })?.scriptSource ?? '',
          line: script.startLine,
          column: script.startColumn,
        }),
        *scopes() {
          // The object of a `with` is the user's own, and a scope that cannot be read may hide a name of the next.
          for (const id of scopeChain.some(({ type }) => type === 'with') ? [] : ids) {
            const scope = objectOf(id ?? '');
            if (!scope) return;
            yield scope;
          }
        },
        self: () => objectOf(self.objectId ?? ''),
        privateField: (owner, field) => {
          const objectId = this.#call(ids[0], 'return box.value;', owner).id;
          type Answer = { privateProperties?: { name: string; value?: Runtime.RemoteObject }[] };
          const found = this.#ask<Answer>('Runtime.getProperties', {
            objectId,
            ownProperties: true,
          })?.privateProperties;
          return objectOf(found?.find((each) => each.name === field)?.value?.objectId ?? '');
        },
      };
    });
  }
}
