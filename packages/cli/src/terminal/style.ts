import { terminal } from './output.js';

type Paint = (text: string) => string;

export interface Style extends Record<'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan', Paint> {
  coloured: boolean;
}

/** Colour for a terminal, and none elsewhere or under NO_COLOR. */
export function styleFor(stream: NodeJS.WriteStream | undefined): Style {
  const coloured = Boolean(stream?.isTTY) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  function paint(on: number, off: number): Paint {
    return (text) => (coloured && text ? `\x1b[${on}m${text}\x1b[${off}m` : text);
  }
  return {
    coloured,
    bold: paint(1, 22),
    dim: paint(2, 22),
    red: paint(31, 39),
    green: paint(32, 39),
    yellow: paint(33, 39),
    cyan: paint(36, 39),
  };
}

/** The style of standard output. */
export const style = styleFor(terminal);
