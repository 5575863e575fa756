// What can be read while V8 is paused.
import type { Debugger, Runtime } from 'node:inspector';
import { remembering } from '../../base/remembering.js';
import type { OwnSession } from '../sessions.js';
import { fileOfScript, type Position, type TestFile } from '../stacks.js';

/** The global through which the inspector hands over an object that it knows by an id. It lasts for one call. */
const HANDOVER = '__failsiteHandover';
const GROUP = 'failsite.values';

/** Its line and column count from 0. */
export type Script = Pick<
  Debugger.ScriptParsedEventDataType,
  'scriptId' | 'url' | 'startLine' | 'startColumn' | 'executionContextId'
>;

/** A frame of the paused stack. It is of use only until the pause ends. */
export interface PausedFrame {
  position: Required<Position>;
  script: Script;
  /** The text of the script. */
  code(): string;
  /** A copy of each scope's variables, from the innermost to the one below the global object. */
  scopes(): Iterable<object>;
  /** Its `this`, if that is an object. */
  self(): unknown;
  /** The object that `expression` gives there. */
  evaluate(expression: string): unknown;
  /** The private fields of an object, such as `#state`. */
  privateFields(owner: object): Record<string, unknown>;
  /** The variables that `fn` has from each function and block around it, innermost first. */
  closuresOf(fn: object): object[];
}

interface Scope {
  description: string;
  object: object;
}

interface Properties {
  privateProperties?: Runtime.InternalPropertyDescriptor[];
  internalProperties?: Runtime.InternalPropertyDescriptor[];
}

export class Pause {
  constructor(
    private readonly event: Debugger.PausedEventDataType,
    private readonly session: OwnSession,
    private readonly scripts: Map<string, Script>,
    private readonly file: TestFile,
  ) {}

  get depth(): number {
    return this.event.callFrames.length;
  }

  /** Innermost first, without those of code that `eval` made. */
  get frames(): PausedFrame[] {
    return this.event.callFrames.flatMap((frame) => this.#frameOf(frame) ?? []);
  }

  /** For a pause at a `throw`, the object that is thrown. */
  thrown(): unknown {
    return this.#objectOf((this.event.data as Runtime.RemoteObject | undefined)?.objectId ?? '');
  }

  end(): void {
    this.session.ask('Runtime.releaseObjectGroup', { objectGroup: GROUP });
  }

  /**
   * Runs `body` in the realm of the object of that id, with it as `this`. Both sides can reach `box.value`, which starts as
   * `given`. Returns the result, and what the box then held.
   */
  #call(objectId: string | undefined, body: string, given?: object): { id?: string; value: unknown } {
    const box: { value?: unknown } = { value: given };
    // An error of Node's own, such as node:assert's, is of the main realm.
    const realms = new Set([this.file.globals, globalThis]);
    for (const realm of realms) Object.defineProperty(realm, HANDOVER, { value: box, configurable: true });
    try {
      const functionDeclaration = `function () { const box = ${HANDOVER}; ${body} }`;
      const call = { objectId, functionDeclaration, silent: true, objectGroup: GROUP };
      const id = this.session.ask<Runtime.CallFunctionOnReturnType>('Runtime.callFunctionOn', call)?.result.objectId;
      return { id, value: box.value };
    } finally {
      // Jest 30 keeps what a deleted global held.
      box.value = undefined;
      for (const realm of realms) Reflect.deleteProperty(realm, HANDOVER);
    }
  }

  /** The object itself. Asking the inspector for its properties would describe each, and so read an error's `stack`. */
  readonly #objectOf = remembering((objectId) =>
    objectId ? this.#call(objectId, 'box.value = this;').value : undefined,
  );

  #frameOf({
    callFrameId,
    functionName: name,
    location,
    scopeChain,
    this: self,
  }: Debugger.CallFrame): PausedFrame | undefined {
    const { scriptId, lineNumber, columnNumber = 0 } = location;
    const [script, session, objectOf] = [this.scripts.get(scriptId), this.session, this.#objectOf];
    if (!script) return undefined;
    const ids = scopeChain.filter(({ type }) => type !== 'global').map(({ object }) => object.objectId);
    return {
      position: {
        name,
        file: fileOfScript(script.url, this.file.testFile),
        line: lineNumber + 1,
        column: columnNumber + 1,
      },
      script,
      code: () =>
        session.ask<Debugger.GetScriptSourceReturnType>('Debugger.getScriptSource', { scriptId })?.scriptSource ?? '',
      *scopes() {
        // The object of a `with` is the user's own, and a scope that cannot be read may hide a name of the next.
        for (const id of scopeChain.some(({ type }) => type === 'with') ? [] : ids) {
          const scope = objectOf(id ?? '');
          if (!scope) return;
          yield scope;
        }
      },
      self: () => objectOf(self.objectId ?? ''),
      evaluate(expression) {
        const asked = { callFrameId, expression, silent: true, objectGroup: GROUP };
        const answer = session.ask<Debugger.EvaluateOnCallFrameReturnType>('Debugger.evaluateOnCallFrame', asked);
        return answer?.exceptionDetails ? undefined : objectOf(answer?.result.objectId ?? '');
      },
      privateFields: (owner) => this.#hiddenIn(owner, 'privateProperties', ids[0]),
      closuresOf: (fn) => {
        const scopes = this.#hiddenIn(fn, 'internalProperties', ids[0])['[[Scopes]]'] as ArrayLike<Scope> | undefined;
        return Array.from(scopes ?? []).flatMap(({ description, object }) =>
          /^(?:Closure|Block)/.test(description) ? [object] : [],
        );
      },
    };
  }

  /** What only the inspector can see of `owner`. `anyId` is that of any object, through which `owner` is handed over. */
  #hiddenIn(owner: object, list: keyof Properties, anyId: string | undefined): Record<string, unknown> {
    const objectId = this.#call(anyId, 'return box.value;', owner).id;
    const found = this.session.ask<Properties>('Runtime.getProperties', { objectId, ownProperties: true })?.[list];
    const valueOf = (remote?: Runtime.RemoteObject): unknown =>
      remote?.objectId ? this.#objectOf(remote.objectId) : remote?.value;
    return Object.fromEntries(found?.map(({ name, value }) => [name, valueOf(value)]) ?? []);
  }
}
