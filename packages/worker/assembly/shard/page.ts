import { ByteList } from '../../../common/assembly/lists';

/** The page that is being indexed. */
@unmanaged
export class Page {
  // The host sets these before the page starts.
  id: f64 = 0;
  namespaceId: f64 = 0;
  /** The title, and after it what ../../../common/src/format/names.ts says of a redirect. */
  name: ByteList = new ByteList();
  titleBytes: i32 = 0;
  // So far.
  runs: i32 = 0;
  knownVersions: f64 = 0;
  tokens: f64 = 0;
}

/** The `Counts` of ../../../common/src/format/manifest.ts. */
@unmanaged
export class ShardCounts {
  pages: i32 = 0;
  runs: i32 = 0;
  versions: i32 = 0;
  unknownTexts: i32 = 0;
  tokens: f64 = 0;
  textBytes: f64 = 0;
  measuredPages: i32 = 0;
  meanLengthSum: f64 = 0;
  firstTime: f64 = Infinity;
  lastTime: f64 = -Infinity;

  clear(): void {
    this.pages = this.runs = this.versions = this.unknownTexts = this.measuredPages = 0;
    this.tokens = this.textBytes = this.meanLengthSum = 0;
    this.firstTime = Infinity;
    this.lastTime = -Infinity;
  }

  addVersion(time: f64): void {
    this.versions++;
    this.firstTime = min(this.firstTime, time);
    this.lastTime = max(this.lastTime, time);
  }

  addPage(page: Page): void {
    this.pages++;
    if (page.knownVersions === 0) return;
    this.tokens += page.tokens;
    this.measuredPages++;
    this.meanLengthSum += page.tokens / page.knownVersions;
  }
}
