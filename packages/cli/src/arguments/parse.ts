import { Arguments } from './arguments.js';
import type { Command } from './command.js';
import { flagsOf } from './flags.js';
import { nameOf, sortWords } from './words.js';
import { didYouMean, WrongCall } from './wrong-call.js';
import { newYargs, yargsOptions } from './yargs.js';

const FOR_PROGRAMS = ['json', 'format', 'batch'];

export function asksForHelp(command: Command, words: string[]): boolean {
  const { flags, text } = sortWords(command, words);
  // In a program's query, -h excludes the word "h".
  const isText = command.takesText && text.length > 2 && flags.some((flag) => FOR_PROGRAMS.includes(nameOf(flag)));
  return flags.includes('--help') || (text.includes('-h') && !isText);
}

async function unknownFlag(command: Command, word: string): Promise<WrongCall> {
  const flag = word.split('=')[0];
  const known = Object.keys(flagsOf(command)).map((name) => `--${name}`);
  const hint = (await didYouMean(flag, known)) || (command.takesText ? ' Put -- before text that starts with --.' : '');
  return new WrongCall(`"vedic ${command.name}" has no flag ${flag}.${hint}`);
}

/** The messages of yargs about a value end in the name of its flag. */
function wrongValue(command: Command, message: string): WrongCall {
  const name = message.split(' ').at(-1) ?? '';
  const { value } = flagsOf(command)[name];
  return new WrongCall(value ? `--${name} needs a value: --${name} ${value}.` : `--${name} takes no value.`);
}

export async function parseArguments(command: Command, words: string[]): Promise<Arguments> {
  const known = flagsOf(command);
  const { flags, text, literal, notes } = sortWords(command, words);
  const stranger =
    flags.find((flag) => !Object.hasOwn(known, nameOf(flag))) ??
    text.slice(0, command.takesText ? 1 : undefined).find((word) => /^-./.test(word));
  if (stranger) throw await unknownFlag(command, stranger);

  // yargs takes time over each flag that it is told of, so it is told only of those that were typed.
  const typed = Object.fromEntries(flags.map(nameOf).map((name) => [name, known[name]]));
  const parsed = newYargs()
    .options(yargsOptions(typed))
    .fail((message) => {
      throw wrongValue(command, message);
    })
    .parseSync([...flags, '--', ...text, ...literal]);

  const given = new Map<string, string[]>();
  for (const [name, flag] of Object.entries(typed)) {
    const values = flag.value ? [parsed[name] ?? []].flat().map(String) : Array<string>(Number(parsed[name])).fill('');
    if (values.length > 1 && !flag.repeats) throw new WrongCall(`--${name} is given more than once.`);
    if (values.length > 0) given.set(name, values);
  }
  const args = new Arguments(parsed._.map(String), given);
  notes.forEach(args.notes.add);
  return args;
}
