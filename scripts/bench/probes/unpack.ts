// Usage: DUMP [--test]. Unpacks any dump that vedic reads, and writes it as UTF-8 unless it is only to be tested.
import fs from 'node:fs';
import os from 'node:os';
import { Bzip2Decoder } from '../../../packages/worker/src/input/bzip2/decoder.js';
import { inspect, openDump } from '../../../packages/worker/src/input/open-dump.js';
import { RawInput } from '../../../packages/worker/src/input/raw-input.js';
import { chunksOf, Gap, type Chunks } from '../../../packages/worker/src/input/source.js';

const [path, test] = process.argv.slice(2);
const folder = os.tmpdir();

function fail(what: string): never {
  console.error(`${path} ${what}.`);
  process.exit(1);
}

/** A declaration may name the encoding that the dump had before. */
function withoutDeclaration(head: Buffer): Buffer {
  return head.subarray(/^(\xef\xbb\xbf)?\s*<\?xml[^>]*>/.exec(head.toString('latin1', 0, 1024))?.[0].length ?? 0);
}

async function drain(chunks: Chunks): Promise<void> {
  let isFirst = true;
  for await (const chunk of chunks) {
    if (chunk instanceof Gap && !chunk.mayTrail) fail(`is damaged: ${chunk.reason}`);
    if (!(chunk instanceof Gap) && !test) fs.writeFileSync(1, isFirst ? withoutDeclaration(chunk) : chunk);
    isFirst = false;
  }
}

const { container, members } = await inspect({ kind: 'inspect', id: 'inspect', folder, path });
if (test && container === 'bz2') await drain(new Bzip2Decoder(new RawInput(path)).chunks());
else {
  for (const member of members) {
    const { source, foreign } = await openDump({ path, member, range: null, folder });
    if (foreign === null) await drain(chunksOf(source, 1 << 20));
    else if (members.length === 1) fail(`appears to be ${foreign}`);
    await source.close();
  }
}
