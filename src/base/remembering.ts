export interface Remembering<T> {
  (key: string): T;
  forget(key: string): void;
}

/** Remembers `compute`'s answers; with `most`, it starts afresh when it has that many. */
export function remembering<T>(compute: (key: string) => T, most = Infinity): Remembering<T> {
  // Replaced, and never emptied: see "Memory" in docs/architecture.md.
  let answers = new Map<string, T>();
  function recall(key: string): T {
    if (answers.has(key)) return answers.get(key) as T;
    const answer = compute(key);
    if (answers.size >= most) answers = new Map();
    answers.set(key, answer);
    return answer;
  }
  function forget(key: string): void {
    answers = new Map([...answers].filter(([other]) => other !== key));
  }
  return Object.assign(recall, { forget });
}
