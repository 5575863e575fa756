import { plural } from '../../../src/render/index.js';
import { detach } from '../detach.js';
import { shown, tellApart, type Labelled } from './tell-apart.js';

const MOST_DISTINCT = 10_000;
const LONGEST_DETAILS = 20_000;
const MOST_DETAILS = 4_000_000;

/** The distinct errors of one kind, and how often each came. */
export class Table {
  readonly #rows = new Map<string, Labelled & { count: number }>();
  #unlisted = 0;
  /** How many more characters of details may be kept. */
  #room = MOST_DETAILS;

  get isEmpty(): boolean {
    return this.#rows.size === 0;
  }

  add(key: string, message: string[], places: string[], times: number): void {
    const row = this.#rows.get(key);
    if (row) row.count += times;
    else if (this.#rows.size >= MOST_DISTINCT) this.#unlisted += times;
    else {
      const label = [...places.slice(0, 1), ...message.slice(0, 1)].map(shown).join('  ');
      // A value says little without the label on the line above it, such as `Received:`.
      const below = message.slice(1).join('\n').replaceAll(':\n', ': ');
      const text = [message[0], below, ...places.map((place) => `at ${place}`)].filter(Boolean).join('\n');
      const details = this.#room > 0 ? text.slice(0, LONGEST_DETAILS) : '';
      this.#room -= details.length;
      this.#rows.set(key, { label: detach(label), details: detach(details), count: times });
    }
  }

  /** A heading, and a line for each distinct error, the most frequent first. `name` words a number of errors. */
  render(name: (count: number) => string): string[] {
    const rows = [...this.#rows.values()].map((row) => ({ ...row })).sort((a, b) => b.count - a.count);
    tellApart(rows);
    const total = rows.reduce((sum, { count }) => sum + count, this.#unlisted);
    const width = String(rows[0]?.count).length;
    const isCut = this.#unlisted > 0;
    return [
      `${name(total)}, ${isCut ? 'more than ' : ''}${rows.length} distinct`,
      ...rows.map(({ label, count }) => `  ${String(count).padStart(width)}  ${label}`),
      ...(isCut ? [`  … ${plural(this.#unlisted, 'more error')}, unlike any of these`] : []),
    ];
  }
}
