// As in git: VEDIC_PAGER or PAGER names the program, less is the default, and LESS defaults to FRX.
import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { VedicError } from '@vedic/query/errors';

/** The exit codes of a shell that could not run its command. */
const NOT_RUN = [126, 127];

function isInstalled(program: string): boolean {
  return (process.env.PATH ?? '').split(path.delimiter).some((folder) => fs.existsSync(path.join(folder, program)));
}

/** The shell command that pages, if the user wants one. */
export function pagerCommand(): string | undefined {
  const { VEDIC_PAGER, PAGER, TERM } = process.env;
  const command = (VEDIC_PAGER ?? PAGER ?? (isInstalled('less') ? 'less' : '')).trim();
  return command === '' || command === 'cat' || TERM === 'dumb' ? undefined : command;
}

/** False if the pager has quit. */
function feed(pager: ChildProcess, text: string): Promise<boolean> {
  return new Promise((resolve) => pager.stdin!.write(text, (error) => resolve(!error)));
}

/** Shows the chunks, taking no more of them than the reader scrolls to, and resolves once the pager has quit. */
export async function page(command: string, chunks: Iterable<string>): Promise<void> {
  const { spawn } = await import('node:child_process');
  const giveKeyboardBack = leaveKeyboard();
  // Ctrl-C reaches the pager too, which stays. Ending now would leave it and the shell to fight over the terminal.
  let isInterrupted = false;
  const interrupt = (): void => void (isInterrupted = true);
  process.on('SIGINT', interrupt);
  const env = { LESS: 'FRX', LV: '-c', ...process.env };
  const pager = spawn(command, { shell: true, env, stdio: ['pipe', 'inherit', 'inherit'] });
  pager.stdin.on('error', () => {});
  const ended = new Promise<number | null>((resolve) => pager.on('exit', resolve).on('error', () => resolve(127)));
  try {
    for (const chunk of chunks) if (!(await feed(pager, chunk)) || isInterrupted) break;
  } finally {
    pager.stdin.end();
    await ended;
    process.off('SIGINT', interrupt);
    giveKeyboardBack();
  }
  if (NOT_RUN.includes((await ended) ?? 0))
    throw new VedicError('IO', `Cannot run the pager "${command}". Change PAGER, or add --no-pager.`);
}

/** The prompt reads single keys, and would take those that are meant for the pager. */
function leaveKeyboard(): () => void {
  if (!process.stdin.isRaw) return () => {};
  process.stdin.pause().setRawMode(false);
  return () => process.stdin.setRawMode(true).resume();
}
