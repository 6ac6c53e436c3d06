// Notes on words and signs that were probably meant as operators.
import type { Step } from './grammar.js';
import type { Item } from './items.js';

function meaning(operator: string, spellings: string): [string, string][] {
  return spellings.split(' ').map((spelling) => [spelling, operator]);
}

const IN_OTHER_LANGUAGES = new Map([
  ...meaning('AND', 'UND ET EN OCH OG ORAZ VE И ΚΑΙ'),
  ...meaning('OR', 'ODER OU OF ELLER LUB NEBO VAGY VEYA OPPURE TAI ИЛИ АБО'),
  ...meaning('NOT', 'NICHT SAUF NON NIET NIE INTE IKKE НЕ'),
]);
const IN_LOWER_CASE = new Map([...meaning('AND', 'and And'), ...meaning('OR', 'or Or'), ...meaning('NOT', 'not Not')]);
const SIGNS = new Map([...meaning('AND', '&&'), ...meaning('OR', '|| |')]);

function isPlainWord({ kind, keyword, text }: Item): boolean {
  return kind === 'bare' && !keyword && !text.includes('*');
}

/**
 * Notes a word that was probably meant as an operator: in `cat or dog` and `"a b" and "c d"`, but not in `war and
 * peace`.
 */
function wordNote(text: string, steps: Step[], at: number): string | undefined {
  const [before, { text: word }, after] = [steps[at - 1], steps[at], steps[at + 1]];
  if (!before || !after || !isPlainWord(steps[at]) || steps[at].hasMinus) return undefined;
  const foreign = /\p{Ll}/u.test(text) ? IN_OTHER_LANGUAGES.get(word) : undefined;
  if (foreign) return `${word} was searched for as a word. The operators are English: write ${foreign}.`;
  if (/^(?:NEAR|WITHIN|AROUND)\b/.test(word))
    return `${word} was searched for as a word. For words near each other, write "first second"~5.`;
  const operator = IN_LOWER_CASE.get(word);
  const isBetweenClauses = !isPlainWord(before) || !isPlainWord(after);
  const isList = operator !== 'AND' && steps.every((step, i) => (step.text === word) === (i % 2 === 1));
  if (!operator || !(isBetweenClauses || isList)) return undefined;
  return `"${word}" was searched for as a word. The operator is written in capitals: ${operator}.`;
}

function precedenceNote(steps: Step[], operators: Set<Step>): string | undefined {
  // By depth of brackets, the operators met so far.
  const met: string[][] = [[]];
  for (const step of steps) {
    if (step.kind === 'open') met.push([]);
    else if (step.kind === 'close') met.pop();
    else if (operators.has(step)) met.at(-1)!.push(step.text);
    if (met.at(-1)!.includes('AND') && met.at(-1)!.includes('OR'))
      return 'OR binds tighter than AND, so a AND b OR c means a AND (b OR c). Use brackets to group otherwise.';
  }
  return undefined;
}

export function* operatorNotes(text: string, items: Item[], steps: Step[], operators: Set<Step>): Generator<string> {
  for (const [at, step] of steps.entries()) {
    const isIdle = (step.text === 'AND' || step.text === 'NOT') && isPlainWord(step) && !operators.has(step);
    const isAtEdge = at === steps.length - 1 || (at === 0 && step.text === 'AND');
    const note =
      isIdle && isAtEdge && steps.length > 1 && !step.hasMinus
        ? `${step.text} has nothing to work on, so it was searched for as a word.`
        : wordNote(text, steps, at);
    if (note) yield note;
  }
  for (const item of items) {
    const operator = isPlainWord(item) ? SIGNS.get(item.text) : undefined;
    if (operator) yield `${item.text} is no operator here, and was dropped. Write ${operator}.`;
  }
  const note = operators.size > 1 ? precedenceNote(steps, operators) : undefined;
  if (note) yield note;
}
