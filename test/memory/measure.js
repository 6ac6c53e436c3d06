// Asks an index every kind of question, and prints how much memory it keeps after each, and after it is closed.
// Run with --expose-gc, and give it the index folder and `cacheBytes`.
import { setImmediate } from 'node:timers/promises';
import { open } from '../../dist/library.js';

const PAGE_BYTES = 4096;
const BLANK_PAGE = Buffer.alloc(PAGE_BYTES);

const drain = (stream) => [...stream].length;
const leaveEarly = ([first]) => first;

const QUESTIONS = {
  search: (index) => index.search('w1* "w2 w3"~9', { snippets: true, count: true, skipReverted: true }),
  searchAll: (index) => drain(index.searchAll('w2', { snippets: true })),
  searchLeftEarly: (index) => leaveEarly(index.searchAll('w*', { sort: 'oldest' })),
  reads: (index) => index.search('reads:"w100 w2" OR insource:/w1+2/ OR linksto:w3 OR intitle:p*', { count: true }),
  trend: (index) => index.trend('w1*', { skipReverted: true, occurrences: true }),
  matches: (index) => index.matches('w123*', { limit: 50 }),
  matchesAll: (index) => drain(index.matchesAll('insource:/w999[0-9]/')),
  blame: (index) => index.blame('w1', { context: true, limit: 3 }),
  blameAll: (index) => drain(index.blameAll('w10 w2')),
  blameParts: (index) => index.blameAll('w100 w200 w300 w400').parts(),
  pages: (index) => index.pages({ prefix: 'Page 1' }),
  pagesAll: (index) => drain(index.pagesAll()),
  history: (index) => index.history(1),
  revision: (index) => index.revision({ page: 1 }),
  diff: (index) => index.diff({ page: 1, from: '2001' }),
  read: (index) => index.read('[[a|b]]'),
  authors: (index) => index.authors({ page: 1 }),
  edits: (index) => index.edits({ page: 1, text: true, limit: 3 }),
  editsAll: (index) => drain(index.editsAll()),
  activity: (index) => index.activity({ added: 'w500' }),
  survivingWords: (index) => index.survivingWords('Ann', { limit: 5 }),
  exportXml: (index) => drain(index.exportXml({ pages: [2, 3] })),
  verify: (index) => index.verify(),
};

const kernels = [];
const { Instance } = WebAssembly;
WebAssembly.Instance = function (module, imports) {
  const instance = new Instance(module, imports);
  kernels.push(new WeakRef(instance.exports.memory));
  return instance;
};

/** A page of a kernel's memory that was never written takes no RAM. */
function writtenBytes(memory) {
  let bytes = 0;
  for (let at = 0; at < memory.buffer.byteLength; at += PAGE_BYTES)
    if (!BLANK_PAGE.equals(new Uint8Array(memory.buffer, at, PAGE_BYTES))) bytes += PAGE_BYTES;
  return bytes;
}

async function bytesInUse() {
  for (let round = 0; round < 2; round++) {
    await setImmediate();
    globalThis.gc();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const memories = kernels.flatMap((kernel) => kernel.deref() ?? []);
  return memories.reduce((sum, memory) => sum + writtenBytes(memory), heapUsed + arrayBuffers);
}

/** In a function of its own, so that no variable of the caller holds the answer. */
function forget(ask, index) {
  ask(index);
}

function askAll(index) {
  for (const ask of Object.values(QUESTIONS)) ask(index);
  index.close();
}

const [folder, ...budgets] = process.argv.slice(2);
// Loading and compiling the code takes memory too, so that is done first.
askAll(open(folder));
const report = { methods: [], questions: Object.keys(QUESTIONS), kept: {} };
for (const budget of budgets) {
  const before = await bytesInUse();
  const index = open(folder, { cacheBytes: Number(budget) });
  const kept = (report.kept[budget] = {});
  for (const [name, ask] of Object.entries({ ...QUESTIONS, close: () => index.close() })) {
    forget(ask, index);
    kept[name] = (await bytesInUse()) - before;
  }
  report.methods = Object.keys(index);
}
console.log(JSON.stringify(report));
