// Usage: DUMP DATABASE. Indexes every revision in a contentless FTS5 table, and prints how many there were.
import { readRevisions } from '@vedic/worker';
import { connect } from '../../../packages/coordinator/src/sqlite.js';

const [dump, file] = process.argv.slice(2);
const db = connect(file);
db.exec(`
  PRAGMA journal_mode = OFF;
  PRAGMA cache_size = -262144;
  BEGIN;
  CREATE TABLE revisions (page INTEGER, revision INTEGER, time INTEGER);
  CREATE VIRTUAL TABLE texts USING fts5(text, content = '', tokenize = 'unicode61 remove_diacritics 2');
  INSERT INTO texts (texts, rank) VALUES ('hashsize', 67108864);
`);
const addRevision = db.prepare('INSERT INTO revisions (rowid, page, revision, time) VALUES (?, ?, ?, ?)');
const addText = db.prepare('INSERT INTO texts (rowid, text) VALUES (?, ?)');

// Rows are numbered as they come: FTS5 flushes whenever a rowid goes down, as revision ids do between pages.
let rows = 0;
for await (const { pageId, revisionId, time, text } of readRevisions(dump)) {
  addRevision.run(++rows, pageId, revisionId, time);
  if (text !== null) addText.run(BigInt(rows), text);
}
db.exec('COMMIT');
db.close();
console.log(rows);
