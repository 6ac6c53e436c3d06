import type { Command } from '../arguments/command.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { build as buildIndex } from '../library.js';
import { buildSummaryLines } from '../views/stats.js';
import { checkInputs, INPUT_FLAGS, inputOptionsOf, JOB_FLAGS, runJob } from './job.js';

export const build: Command = {
  name: 'build',
  usage: 'DUMP...|URL --out DIR [options]',
  summary: 'Build an index from history dumps or a live wiki',
  flags: {
    out: { value: 'DIR', help: 'The index folder' },
    'max-versions': { value: 'N', help: 'Keep only the newest N versions of each page' },
    namespace: { value: 'NS', repeats: true, help: 'Keep only pages in this namespace, by name or number; repeatable' },
    'skip-redirects': { help: 'Leave out redirects' },
    force: { help: 'Replace the index that DIR holds' },
    ...INPUT_FLAGS,
    'block-width': { value: 'N', help: 'Tuning: values in a block of the frequency vectors' },
    'chunk-size': { value: 'N', help: 'Tuning: postings in a chunk' },
    'fragment-size': { value: 'N', help: 'Tuning: typical bytes in a fragment' },
    ...JOB_FLAGS,
  },
  notes:
    'A DUMP is a file of XML, plain or packed; a folder of them; or - for standard input. ' +
    'A URL is the address of any page of a wiki. Running the same command again resumes a build that was stopped.',
  examples: [
    'vedic build wiki-history.xml.7z --out wiki-index',
    'vedic build dumps/ --out wiki-index --namespace 0 --memory 4G',
    'vedic build https://wiki.example.org/wiki/Main_Page --out wiki-index',
  ],
  async run(args) {
    if (args.positionals.length === 0)
      throw new WrongCall("DUMP is missing: name a file, a folder of them, -, or a wiki's address.");
    const options = {
      inputs: checkInputs(args.positionals),
      ...inputOptionsOf(args),
      maxVersions: args.integer('max-versions'),
      namespaces: args.texts('namespace'),
      skipRedirects: args.has('skip-redirects'),
      force: args.has('force'),
      blockWidth: args.integer('block-width'),
      chunkSize: args.integer('chunk-size'),
      fragmentSize: args.integer('fragment-size'),
    };
    await runJob(args, args.required('out'), (job) => buildIndex({ ...options, ...job }), buildSummaryLines);
  },
};
