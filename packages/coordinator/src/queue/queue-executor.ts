import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sha256, type Output, type ResultOf, type Task, type TaskContext } from '@vedic/common';
import type { Executor, Ticket } from '../executor.js';
import { isPipe } from '../inputs.js';
import type { WorkerActivity } from '../types.js';
import { briefly, Connection } from './connection.js';
import { Dispatcher } from './dispatcher.js';
import { beatMs, isRemote, RELEASE, TOKEN_NAME, type Announcement, type Report } from './protocol.js';
import { Roster } from './roster.js';

/** Tasks in the queue beyond two for each thread, so that a worker that joins finds some at once. */
const SPARE_TASKS = 4;

/** Only its size is checked: reading every output would make the coordinator the bottleneck, and frames have checksums. */
async function arrives(folder: string, { file, bytes }: Output, patienceMs: number): Promise<boolean> {
  if (file !== path.basename(file)) return false;
  for (let waited = 0; ; waited += 100) {
    const stats = await fs.promises.lstat(path.join(folder, file)).catch(() => null);
    if (stats?.isFile() && stats.size === bytes) return true;
    if (waited >= patienceMs) return false;
    await sleep(100, undefined, { ref: false });
    // Opening a folder makes an NFS client forget that a name was not in it.
    await fs.promises.opendir(folder).then(
      (entries) => entries.close(),
      () => {},
    );
  }
}

function plantToken(folder: string): string {
  for (const old of fs.readdirSync(folder).filter((name) => TOKEN_NAME.test(name))) fs.rmSync(path.join(folder, old));
  const token = `token-${crypto.randomUUID()}`;
  fs.writeFileSync(path.join(folder, token), '');
  return token;
}

/** Runs tasks on `vedic worker` processes, except for the few small ones and those that read a pipe. */
export class QueueExecutor implements Executor {
  readonly syncsOutputs = true;
  private readonly roster: Roster;
  private job: { announcement: Announcement; dispatcher: Dispatcher; listening: Promise<void> } | undefined;
  private timer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly connection: Connection,
    private readonly local: Executor,
    warn: (warning: string) => void,
    private readonly leaseMs: number,
  ) {
    this.roster = new Roster(connection.label, warn);
  }

  static async open(url: string, local: Executor, warn: (warning: string) => void, leaseMs: number): Promise<Executor> {
    return new QueueExecutor(await Connection.open(url, warn), local, warn, leaseMs);
  }

  get concurrency(): number {
    return 2 * this.roster.threads + SPARE_TASKS;
  }

  start(folder: string, onResize: () => void): void {
    const { leaseMs } = this;
    // The folder's name is random, and the same for every run of the job.
    const build = sha256(`${RELEASE} ${folder}`).toString('hex', 0, 8);
    const token = plantToken(folder);
    const announcement: Announcement = { build, release: RELEASE, folder, token, leaseMs, barred: [], isOver: false };
    const dispatcher = new Dispatcher(build, this.connection, {
      isPresent: (output) => arrives(folder, output, leaseMs / 2),
      onMissing: (worker) => {
        if (!announcement.barred.includes(worker)) announcement.barred.push(worker);
        void this.announce();
      },
    });
    const listening = this.listen(build, dispatcher, onResize);
    // A failure here is reported by the first task that waits for it.
    listening.catch(() => {});
    this.job = { announcement, dispatcher, listening };
    this.timer = setInterval(() => {
      if (!this.connection.isUp) return;
      void this.announce();
      void dispatcher.sweep();
      this.roster.beat();
      onResize();
    }, beatMs(leaseMs));
  }

  async run<T extends Task>(task: T, context: TaskContext, ticket: Ticket): Promise<ResultOf<T>> {
    const { key, input } = ticket;
    if (!isRemote(task) || (input && isPipe(input))) return this.local.run(task, context, ticket);
    const { announcement, dispatcher, listening } = this.job!;
    await listening;
    const order = { run: announcement.token, release: RELEASE, task, print: input?.print };
    return (await dispatcher.run(key, order, context)) as ResultOf<T>;
  }

  workers(): WorkerActivity[] {
    return this.roster.activity();
  }

  async close(): Promise<void> {
    const { job } = this;
    this.job = undefined;
    clearInterval(this.timer);
    // Workers tidy up when they hear of the end, so the queue goes first.
    const farewell = job?.dispatcher
      .close()
      .then(() => this.connection.publish('builds', { ...job.announcement, isOver: true }));
    await Promise.all([farewell && briefly(farewell), this.local.close()]);
    this.connection.close();
  }

  private async listen(build: string, dispatcher: Dispatcher, onResize: () => void): Promise<void> {
    const hear = (report: Report): void => {
      if (!this.job) return;
      this.roster.hear(report);
      for (const { key, bytes, page } of report.tasks) dispatcher.progress(key, Number(bytes) || 0, page);
      onResize();
    };
    await Promise.all([
      this.connection.subscribe(`reports:${build}`, hear),
      this.connection.subscribe('hello', () => void this.announce()),
    ]);
    if ((await this.announce()) === 0 && this.job) this.roster.warnIfEmpty();
  }

  private async announce(): Promise<number> {
    return this.job ? this.connection.publish('builds', this.job.announcement) : 0;
  }
}
