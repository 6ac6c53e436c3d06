import type { Command } from '../arguments/command.js';
import { JSON_OPTION } from '../arguments/formats.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { BUILD_OPTIONS, JOB_OPTIONS } from '../job-options.js';
import { build as buildIndex } from '../jobs.js';
import { buildSummaryLines } from '../views/stats.js';
import { checkInputs, runJob } from './job.js';

export const build: Command = {
  name: 'build',
  usage: 'DUMP...|URL --out DIR [options]',
  summary: 'Build an index from history dumps or a live wiki',
  options: { ...BUILD_OPTIONS, ...JOB_OPTIONS, ...JSON_OPTION },
  notes:
    'A DUMP is a file of XML, plain or packed; a folder of them; or `-` for standard input. ' +
    'A URL is the address of any page of a wiki. Running the same command again resumes a build that was stopped.',
  examples: [
    'vedic build wiki-history.xml.7z --out wiki-index',
    'vedic build dumps/ --out wiki-index --namespace 0 --memory 4G',
    'vedic build https://wiki.example.org/wiki/Main_Page --out wiki-index',
  ],
  async run(args) {
    if (args.positionals.length === 0)
      throw new WrongCall("DUMP is missing: name a file, a folder of them, -, or a wiki's address.");
    const options = { inputs: checkInputs(args.positionals), ...args.read(BUILD_OPTIONS) };
    await runJob(args, args.required('out'), (job) => buildIndex({ ...options, ...job }), buildSummaryLines);
  },
};
