// An outline says which characters every match of a pattern must have, as in Cox, "Regular Expression Matching with a
// Trigram Index" (2012). The terms to look up and the prefilter are both derived from it.

/** Ranges of code points in rising order: low, high, low, high... */
export type CharacterSet = readonly number[];

/** Any text, or none. */
export const GAP: CharacterSet = [];
/** The start or the end of a line, which parts words but is no character. */
export const LINE_EDGE: CharacterSet = [0x0a, 0x0a];

/** Characters that follow each other. Nothing is known of what comes before and after. */
export type Shape = CharacterSet[];

/** A match has one of these shapes. */
export type Choice = Shape[];

/** A match is made of all these choices, in order. */
export type Outline = Choice[];

/** Two choices become one, of every shape with every other, only if that makes no more than this. */
const MAX_PRODUCT = 16;
const MAX_ALTERNATIVES = 64;
/** A set of at most this many characters counts as a known character. */
const SMALL_SET = 8;

export const EMPTY: Outline = [[[]]];
export const ANYTHING: Outline = [[[GAP]]];

export function shapeOf(text: string): Shape {
  return Array.from(text, (character) => [character.codePointAt(0)!, character.codePointAt(0)!]);
}

export function asciiInAnyCase(lowerCase: string): Shape {
  return shapeOf(lowerCase).map(([code]) =>
    code >= 0x61 && code <= 0x7a ? [code - 0x20, code - 0x20, code, code] : [code, code],
  );
}

/** Null for a set that is not small, and for a gap. */
export function membersOf(set: CharacterSet): number[] | null {
  const members: number[] = [];
  for (let i = 0; i < set.length; i += 2)
    for (let code = set[i]; code <= set[i + 1]; code++) if (members.push(code) > SMALL_SET) return null;
  return members.length > 0 ? members : null;
}

export function inSequence(parts: Outline[]): Outline {
  const outline = [...EMPTY];
  for (const [first, ...rest] of parts) {
    const last = outline[outline.length - 1];
    if (last.length * first.length > Math.max(MAX_PRODUCT, last.length, first.length)) outline.push(first);
    else outline[outline.length - 1] = last.flatMap((before) => first.map((after) => before.concat(after)));
    outline.push(...rest);
  }
  return outline;
}

function knownCharacters(choice: Choice): number {
  return Math.min(...choice.map((shape) => shape.filter(membersOf).length));
}

/** Reduces an outline to its choice with the most known characters. */
function asOneChoice(outline: Outline): Choice {
  if (outline.length === 1) return outline[0];
  const best = outline.reduce((a, b) => (knownCharacters(b) > knownCharacters(a) ? b : a));
  return best.map((shape) => [GAP, ...shape, GAP]);
}

export function oneOf(alternatives: Outline[]): Outline {
  const shapes = alternatives.flatMap(asOneChoice);
  return shapes.length > 0 && shapes.length <= MAX_ALTERNATIVES ? [shapes] : ANYTHING;
}

/** Each optional part doubles the shapes, which is worth it only for a few plain characters, as in `colou?r`. */
export function optional(outline: Outline): Outline {
  const [choice] = outline;
  const isPlain = choice.every((shape) => shape.every((set) => set === GAP || membersOf(set)) && shape.some(membersOf));
  return outline.length === 1 && choice.length <= 2 && isPlain ? oneOf([EMPTY, outline]) : ANYTHING;
}

/** Once or more: a match starts with the part and ends with it. These may be the same, which a gap allows for. */
export function repeated(outline: Outline): Outline {
  const choice = asOneChoice(outline);
  if (choice.length === 1 && choice[0].length <= SMALL_SET) return [[[...choice[0], GAP, ...choice[0]]]];
  return [choice.map((shape) => [...shape, GAP])];
}
