import { safeText } from '@vedic/query/tables';

export { safeText };

/** Like `safeText`, with spaces for tabs and newlines, so that the text cannot pose as another line of output. */
export function safeLine(text: string): string {
  return safeText(text).replace(/[\t\n]/g, ' ');
}

/** Loses nothing, since the controls can only be inside strings, where their spelling is JSON's own escape. */
export function safeJson(value: unknown): string {
  return safeText(JSON.stringify(value));
}
