import fs from 'node:fs';
import path from 'node:path';
import { fedWith, type Corpus, type Stored } from './corpus.js';
import { summariseByClass, type LatencyByClass, type Schedule } from './latency.js';
import { execute, measure, step, type Cost } from './processes.js';
import { cached, fingerprint, folderBytes, remove, sourceFingerprint } from './scratch.js';
import { hasTool, noteMissing, versions } from './tools.js';
import { THREADS } from './vedic.js';
import { classOf, type Ask } from './workload.js';

const SOURCES = path.join(import.meta.dirname, 'lucene');
const JAR_FOLDER = '/usr/share/java';
const JARS = [/^lucene-core-8\..*\.jar$/, /^lucene-analyzers-common-8\..*\.jar$/];

/** Whether the text is stored, and by which of Lucene's two ways of compressing it. */
type StoredText = 'none' | 'fast' | 'smallest';

/** The compiled programs of lucene/. */
export interface Lucene {
  java: string[];
  /** Changes with the sources and the jars, and so keeps cached indexes apart. */
  id: string;
}

/** Undefined when Lucene or Java is missing. */
export function findLucene(scratch: string): Lucene | undefined {
  const installed = fs.existsSync(JAR_FOLDER) ? fs.readdirSync(JAR_FOLDER) : [];
  const jars = JARS.flatMap((pattern) => installed.find((name) => pattern.test(name)) ?? []);
  if (jars.length < JARS.length) noteMissing('Lucene', 'liblucene8-java');
  if (!hasTool('javac') || jars.length < JARS.length) return undefined;

  const id = fingerprint(sourceFingerprint(SOURCES), jars, versions.javac);
  const libraries = jars.map((name) => path.join(JAR_FOLDER, name)).join(path.delimiter);
  const sources = fs.readdirSync(SOURCES).map((name) => path.join(SOURCES, name));
  const classes = cached(path.join(scratch, `lucene-classes-${id}`), (partial) =>
    execute(['javac', '-cp', libraries, '-d', partial, ...sources]),
  );
  const java = ['java', '-XX:+UseParallelGC', '-Xmx2g', '-cp', libraries + path.delimiter + classes];
  versions.lucene = execute([...java, 'Indexer', 'version']).stdout.trim();
  return { java, id };
}

/** Lucene on one corpus. Builds are timed without a final merge; sizes and queries have the benefit of one. */
export class LuceneIndex {
  private readonly folder: string;
  private readonly ends: string;

  constructor(
    private readonly lucene: Lucene,
    private readonly corpus: Corpus,
  ) {
    this.folder = path.join(corpus.folder, `lucene-${lucene.id}`);
    this.ends = cached(path.join(this.folder, 'ends'), (partial) =>
      step(`${corpus.name}: validity ranges for Lucene, once`, () =>
        this.java('Indexer', 'ends', corpus.plain, partial),
      ),
    );
  }

  build(
    storeText: StoredText,
    stored: Stored = { form: 'plain', file: this.corpus.plain },
  ): Cost & { size: number; versions: number } {
    const fresh = path.join(this.folder, 'fresh');
    remove(fresh);
    const args = [this.ends, fresh, String(THREADS), storeText];
    const { cost, stdout } = measure(
      fedWith(stored, (dump) => [...this.lucene.java, 'Indexer', 'build', dump, ...args]),
    );
    const merged = cached(this.merged(storeText), (partial) => {
      this.java('Indexer', 'merge', fresh, storeText);
      fs.renameSync(fresh, partial);
    });
    remove(fresh);
    return { ...cost, size: folderBytes(merged), versions: Number(stdout) };
  }

  /** Storing the text only slows a build, so such an index is built once, and for its size alone. */
  size(storeText: StoredText): number {
    if (fs.existsSync(this.merged(storeText))) return folderBytes(this.merged(storeText));
    return step(`${this.corpus.name}: Lucene with text, ${storeText}, once`, () => this.build(storeText).size);
  }

  /** Every matching page of each query, all of which must have a class. */
  matchingPages(asks: Ask[]): number[][] {
    return this.search('pages', asks, []);
  }

  timeClasses(asks: Ask[], { warm, timed }: Schedule): LatencyByClass {
    const compared = asks.filter(classOf);
    return summariseByClass(compared, this.search('time', compared, [warm.passes, warm.ms, timed.passes, timed.ms]));
  }

  private search(command: string, asks: Ask[], numbers: number[]): number[][] {
    if (asks.length === 0) return [];
    if (!fs.existsSync(this.merged('none'))) this.build('none');
    const lines = asks.map(({ query, at }) => {
      const phrases = query.startsWith('"') ? [query.replace(/\s+/g, ' ')] : query.split(/\s+/);
      return [at === undefined ? '' : new Date(at).getTime() / 1000, ...phrases].join('\t');
    });
    const file = path.join(this.folder, 'queries.tsv');
    fs.writeFileSync(file, lines.join('\n'));
    return JSON.parse(this.java('Searcher', command, this.merged('none'), file, ...numbers.map(String)));
  }

  private merged(storeText: StoredText): string {
    return path.join(this.folder, `text-${storeText}`);
  }

  private java(...args: string[]): string {
    return execute([...this.lucene.java, ...args]).stdout;
  }
}
