// Runs the scanner alone, over reads of any size.
import { HoleFinder } from '../../packages/worker/src/input/holes.js';
import { ChunkSource } from '../../packages/worker/src/input/source.js';
import { DumpScanner } from '../../packages/worker/src/xml/dump-scanner.js';
import { Window } from '../../packages/worker/src/xml/window.js';

function* cut(bytes, nextSize) {
  for (let at = 0; at < bytes.length;) yield bytes.subarray(at, (at += nextSize()));
}

/** The <page> elements that have revisions, shaped as `readWithSaxes` gives them, and the scanner's notes. */
export async function scan(xml, nextSize = () => Infinity) {
  const source = new HoleFinder(new ChunkSource(cut(Buffer.from(xml), nextSize)));
  const scanner = new DumpScanner(new Window(source), 1 << 26);
  const decode = (field) => (field.present ? field.decode(scanner.notes) : null);
  const pages = [];
  const sink = {
    nextPage() {
      pages.push((sink.page = { id: null, title: null, namespace: null, redirect: null, revisions: [] }));
    },
    revision({ id, time, minor, contributor, comment, text }) {
      const fields = { contributor: decode(contributor), comment: decode(comment), text: decode(text) };
      sink.page.revisions.push({ id, time, minor, ...fields });
    },
    site() {},
  };
  sink.nextPage();
  await scanner.scan(
    sink,
    () => Infinity,
    () => {},
  );
  const kept = pages.filter(({ revisions }) => revisions.length > 0);
  return { pages: kept.map((page) => ({ ...page, redirect: page.redirect !== null })), notes: scanner.notes.take() };
}
