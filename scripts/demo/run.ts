// Builds the sample history into demo-index/, and asks it a few questions through the real command line.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { sampleDump } from './sample.js';

const root = path.resolve(import.meta.dirname, '../..');
const INDEX = 'demo-index';

const TOUR: [question: string, ...args: string[]][] = [
  ['Which pages have ever spoken of diesel?', 'query', INDEX, 'diesel', '--limit', '3'],
  ['How often did the ferry sail in 2010?', 'query', INDEX, 'ferry sails', '--at', '2010'],
  ['Who wrote this claim, and who took it out?', 'blame', INDEX, 'It is the oldest working lighthouse'],
  ['Who wrote the page as it stands?', 'authors', INDEX, 'Gannet Head Lighthouse'],
  ['What changed on the day the bridge opened?', 'diff', INDEX, '85'],
  ['When did the wiki begin to speak of storms?', 'trend', INDEX, 'storm'],
];

function vedic(question: string, ...args: string[]): void {
  const words = args.map((word) => (/^[\w./-]+$/.test(word) ? word : `"${word}"`));
  const heading = `# ${question}\n$ npx vedic ${words.join(' ')}`;
  console.log(`\n${process.stdout.isTTY && !process.env.NO_COLOR ? `\x1b[1;35m${heading}\x1b[0m` : heading}\n`);
  const { status } = spawnSync(process.execPath, [path.join(root, 'dist/vedic.cjs'), ...args], { stdio: 'inherit' });
  if (status !== 0) throw new Error(`"vedic ${args[0]}" failed.`);
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'vedic-demo-'));
try {
  const dump = path.join(scratch, 'skerrow-wiki.xml');
  fs.writeFileSync(dump, sampleDump());
  vedic('Index fifteen years of a small invented wiki.', 'build', dump, '--out', INDEX, '--force');
  for (const step of TOUR) vedic(...step);
  console.log(`\ndocs/guide.md has more to try. To explore this index in the browser:\n\n  npx vedic serve ${INDEX}\n`);
} catch (error) {
  console.error(`The demo stopped: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
