// A dump can hold anything, and these characters would move a terminal's cursor, send it commands or reorder its text:
// C0 but for tab and newline, DEL, C1, the line and paragraph separators, and bidi embeddings, overrides and isolates.
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** The text with its control characters spelled out as `\u001b`, keeping tabs and newlines. */
export function safeText(text: string): string {
  return text.replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
