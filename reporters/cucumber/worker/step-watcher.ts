// Tracks where each step waits. It puts a proxy in place of each definition's `code`, which is not public.
import { announcing, currentFormatter, waitingOf, Watch, type Body, type Waiting } from '../../../src/capture/index.js';

const CUCUMBER = /[\\/]@cucumber[\\/]cucumber[\\/]/;

export class StepWatcher {
  readonly #undo: (() => void)[] = [];
  #watch?: Watch;

  start(definitions: readonly { code: unknown; uri: string }[]): void {
    const formatter = currentFormatter();
    for (const definition of definitions) {
      const { code, uri } = definition;
      if (typeof code !== 'function') continue;
      const wrappers = code.constructor.name === 'AsyncFunction' ? 1 : 0;
      const watched = announcing(code as Body, () => {
        this.end(false);
        const caller = { files: CUCUMBER, makesOwn: true, returned: () => undefined };
        (this.#watch = new Watch({ testFile: uri, formatter, wrappers, caller })).start();
      });
      if (Reflect.set(definition, 'code', watched)) this.#undo.push(() => Reflect.set(definition, 'code', code));
    }
  }

  /** A step has ended. If it timed out, this tells where it waits. */
  end(isTimedOut: boolean): Waiting | undefined {
    const waiting = isTimedOut && this.#watch ? waitingOf(this.#watch, undefined, true) : undefined;
    this.#watch?.giveUp();
    this.#watch = undefined;
    return waiting;
  }

  stop(): void {
    this.end(false);
    for (const undo of this.#undo.splice(0)) undo();
  }
}
