import fs from 'node:fs';
import path from 'node:path';
import { HEAD_BYTES, isTar, sniffContainer, sniffEncoding } from '../../packages/worker/src/input/sniff.js';
import { probe } from './probes.js';
import { execute, step } from './processes.js';
import { cached, fingerprint, readAt } from './scratch.js';
import { hasTool } from './tools.js';
import { THREADS } from './vedic.js';

/** The forms in which dumps are published, each with the fastest tool at hand for it. */
export const PACKERS = {
  bz2: {
    tool: 'lbzip2',
    test: [`-n${THREADS}`, '-t'],
    unpack: [`-n${THREADS}`, '-dc'],
    pack: (plain: string, packed: string) => execute(['lbzip2', '-9c', plain], packed),
  },
  '7z': {
    tool: '7z',
    test: ['t'],
    unpack: ['e', '-so'],
    pack: (plain: string, packed: string) => execute(['7z', 'a', packed, plain]),
  },
} as const;

export type Form = 'plain' | keyof typeof PACKERS;

/** A dump in one form. */
export interface Stored {
  form: Form;
  file: string;
}

/** The command, for a program that reads only plain XML, with `/dev/stdin` for its dump where that must be unpacked. */
export function fedWith({ form, file }: Stored, command: (dump: string) => string[]): string[] {
  if (form === 'plain') return command(file);
  const { tool, unpack } = PACKERS[form];
  return ['bash', '-o', 'pipefail', '-c', `${tool} ${unpack.join(' ')} "$0" | "$@"`, file, ...command('/dev/stdin')];
}

function holdsOneFile(archive: string): boolean {
  return execute(['7z', 'l', '-slt', '-ba', archive]).stdout.match(/^Path = /gm)?.length === 1;
}

/** One dump in each form that is measured. The given file serves as its own form; the others are made once. */
export class Corpus {
  readonly name: string;
  /** Its part of the scratch folder. */
  readonly folder: string;
  readonly plain: string;
  private readonly container: string;

  constructor(
    private readonly file: string,
    scratch: string,
  ) {
    const { size, mtimeMs } = fs.statSync(file);
    const head = readAt(file, 0, HEAD_BYTES);
    this.name = path.basename(file).replace(/(\.xml)?(\.(bz2|7z|gz|xz|zst))?$/i, '');
    this.folder = path.join(scratch, `${this.name}-${fingerprint(fs.realpathSync(file), size, mtimeMs)}`);
    this.container = sniffContainer(head);
    fs.mkdirSync(this.folder, { recursive: true });
    const isPlain = this.container === 'plain' && !isTar(head) && sniffEncoding(head) === 'utf-8';
    this.plain = isPlain
      ? file
      : cached(path.join(this.folder, `${this.name}.xml`), (partial) =>
          step(`${this.name}: unpacking, once`, () => execute([...probe('unpack'), file], partial)),
        );
  }

  /** Undefined when the tool for it is missing. */
  stored(form: Form): Stored | undefined {
    if (form === 'plain') return { form, file: this.plain };
    if (!hasTool(PACKERS[form].tool)) return undefined;
    // A scraper's archive has other files too, which a peer could not pass over.
    if (form === this.container && (form !== '7z' || holdsOneFile(this.file))) return { form, file: this.file };
    const file = cached(path.join(this.folder, `${this.name}.xml.${form}`), (partial) =>
      step(`${this.name}: packing as ${form}, once`, () => PACKERS[form].pack(this.plain, partial)),
    );
    return { form, file };
  }
}
