/** V8 copies anything shorter. */
const MIN_SLICE_CHARS = 13;

/** A copy that doesn't keep alive the text that it was sliced from, as a V8 slice does. */
export const detached = (text: string): string => (text.length < MIN_SLICE_CHARS ? text : ` ${text}`.slice(1));
