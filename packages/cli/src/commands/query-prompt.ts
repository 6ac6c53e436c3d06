import { createInterface } from 'node:readline';
import type { SearchOptions } from '@vedic/query';
import { isExpected, reportFailure } from '../failure.js';
import { InterruptKey, Waiting } from '../terminal/long-question.js';
import { Notes } from '../terminal/notes.js';
import { note, write, writeLines } from '../terminal/output.js';
import { Session } from './query-session.js';

/** Whatever goes wrong with a line, the prompt goes on. */
async function answerLine(session: Session, command: string | undefined, text: string): Promise<void> {
  const waiting = new Waiting(new Notes().add);
  const key = new InterruptKey();
  function onProgress(share: number): void {
    key.check();
    waiting.options.onProgress(share);
  }
  try {
    await writeLines(
      waiting.forEach(waiting.for(() => session.answer(command, text, { ...waiting.options, onProgress }))),
    );
  } catch (error) {
    if (isExpected(error) && error.code === 'INTERRUPTED') note(error.message);
    else reportFailure(error, () => text);
  } finally {
    key.close();
  }
}

export async function runPrompt(directory: string, options: SearchOptions): Promise<void> {
  const session = new Session(directory, options);
  await writeLines([session.greeting()]);
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: session.prompt(),
    historySize: 500,
    completer: (typed: string) => [[...session.actions.keys()].filter((name) => name.startsWith(typed)), typed],
  });
  // As in a shell, Ctrl-C drops a half-typed line. On an empty one it leaves.
  terminal.on('SIGINT', () => {
    if (!terminal.line) return terminal.close();
    terminal.write(null, { ctrl: true, name: 'e' });
    terminal.write(null, { ctrl: true, name: 'u' });
  });
  let closed = false;
  terminal.on('close', () => (closed = true));
  try {
    terminal.prompt();
    for await (const line of terminal) {
      const [, command, text] = /^(:\S*)?\s*(.*)$/s.exec(line.trim()) ?? [];
      if (command === ':quit' || command === ':q') return;
      if (command || text) await answerLine(session, command, text ?? '');
      terminal.setPrompt(session.prompt());
      if (!closed) terminal.prompt();
    }
    await write('\n');
  } finally {
    terminal.close();
    session.close();
  }
}
