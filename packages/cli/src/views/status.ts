import type { BuildStatus, WorkerActivity } from '@vedic/coordinator';
import { table } from '../terminal/layout.js';
import { safeLine } from '../terminal/safe-text.js';
import { style } from '../terminal/style.js';
import { counted, number, size } from '../terminal/units.js';

const INPUTS_SHOWN = 3;

function stateLine({ job, state }: BuildStatus): string {
  return state === 'stopped'
    ? `The ${job} has stopped. Run the same "vedic ${job}" again to resume it.`
    : `The ${job} is ${state}.`;
}

export function workerLines(workers: WorkerActivity[]): string[] {
  const rows = workers.map((each) => [safeLine(each.name), `${size(each.bytesPerSecond)}/s`, safeLine(each.task)]);
  return table('lrl', rows, '  ');
}

function searchability({ job, state, searchable }: BuildStatus): string {
  if (!searchable) return 'The folder holds no index to search yet.';
  if (state === 'finished') return 'The index can be searched.';
  return `The index ${job === 'build' ? 'of an earlier build' : 'as it was'} can be searched meanwhile.`;
}

export function* statusLines(status: BuildStatus): Iterable<string> {
  const { inputs, stages, failures, workers } = status;
  yield style.bold(stateLine(status));
  yield searchability(status);
  if (inputs.length > 0) {
    yield `\nInput: ${counted(inputs.length, 'file')}`;
    yield* inputs.slice(0, INPUTS_SHOWN).map((input) => `  ${safeLine(input)}`);
    if (inputs.length > INPUTS_SHOWN) yield `  … and ${number(inputs.length - INPUTS_SHOWN)} more`;
  }
  if (stages.length > 0) {
    const rows = stages.map(({ stage, total, done, running }) => [stage, ...[total, done, running].map(number)]);
    yield* ['', ...table('lrrr', [['Stage', 'Tasks', 'Done', 'Running'].map(style.dim), ...rows])];
  }
  if (workers.length > 0) yield* ['\nWorkers:', ...workerLines(workers)];
  if (failures.length > 0) yield `\n${style.red('Failures:')}`;
  for (const { task, attempts, message } of failures) {
    yield `  ${safeLine(task)}, after ${counted(attempts, 'attempt')}: ${safeLine(message)}`;
  }
}
