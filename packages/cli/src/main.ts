import { version } from '../../../package.json';
import type { Arguments } from './arguments/arguments.js';
import type { Command } from './arguments/command.js';
import { commandHelp, generalHelp } from './arguments/help.js';
import { asksForHelp, parseArguments } from './arguments/parse.js';
import { didYouMean, WrongCall } from './arguments/wrong-call.js';
import { blame } from './commands/blame.js';
import { build } from './commands/build.js';
import { diff } from './commands/diff.js';
import { history } from './commands/history.js';
import { query } from './commands/query.js';
import { serve } from './commands/serve.js';
import { show } from './commands/show.js';
import { stats } from './commands/stats.js';
import { status } from './commands/status.js';
import { trend } from './commands/trend.js';
import { verify } from './commands/verify.js';
import { worker } from './commands/worker.js';
import { isExpected, reportFailure } from './failure.js';
import { note, OutputClosed, write } from './terminal/output.js';

const COMMANDS = [build, query, blame, history, show, diff, trend, serve, stats, status, verify, worker];
const HELP = ['help', '--help', '-h'];

async function findCommand(name: string): Promise<Command> {
  const command = COMMANDS.find((each) => each.name === name);
  if (command) return command;
  if (name.startsWith('-')) throw new WrongCall(`A command must come before ${name.split('=')[0]}.`);
  const names = COMMANDS.map((each) => each.name);
  throw new WrongCall(`There is no command "${name}".${await didYouMean(name, names)}`);
}

function typedText(args: Arguments | undefined, parameter: string): string | undefined {
  return parameter === 'query' || parameter === 'text' ? args?.positionals.slice(1).join(' ') : args?.text(parameter);
}

/** Runs one call, and returns its exit code. */
async function main([name, ...words]: string[]): Promise<number> {
  let command: Command | undefined;
  let args: Arguments | undefined;
  try {
    if (name === undefined) {
      note((await generalHelp(COMMANDS)).trimEnd());
      return 2;
    }
    if (name === '--version' || name === '-v' || name === '-V') {
      await write(`${version}\n`);
    } else if (HELP.includes(name)) {
      await write(await (words.length > 0 ? commandHelp(await findCommand(words[0])) : generalHelp(COMMANDS)));
    } else {
      command = await findCommand(name);
      if (asksForHelp(command, words)) await write(await commandHelp(command));
      else await command.run((args = await parseArguments(command, words)));
    }
    return 0;
  } catch (error) {
    if (error instanceof OutputClosed) return 0;
    reportFailure(error, (parameter) => typedText(args, parameter));
    if (error instanceof WrongCall) {
      if (command) note(`Usage: vedic ${command.name} ${command.usage}`);
      note(`Run "vedic ${command ? `${command.name} ` : ''}--help" for more.`);
    }
    return isExpected(error) && error.code === 'USAGE' ? 2 : 1;
  }
}

process.on('uncaughtException', (error) => {
  reportFailure(error);
  process.exit(1);
});

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));
