/** A copy of `text` that is safe to keep. In V8 a slice holds on to the whole chunk that it was cut from. */
export const detach = (text: string): string => ` ${text}`.slice(1);
