import { csvRows, type Table } from '@vedic/query/tables';
import { writeLines, writePieces } from './output.js';
import { safeJson } from './safe-text.js';

function* mapped<T>(items: Iterable<T>, convert: (item: T) => string): Iterable<string> {
  for (const item of items) yield convert(item);
}

/** Streams records as JSON lines, or as the CSV of a table. */
export function exportRecords<T extends object>(
  format: 'jsonl' | 'csv',
  records: Iterable<T>,
  ...table: Table<T>
): Promise<void> {
  return format === 'csv' ? writePieces(csvRows(records, ...table)) : writeLines(mapped(records, safeJson));
}

/** Streams one JSON object: the list under `key`, then the fields that are known only once the list has ended. */
export function exportJson(
  key: string,
  items: Iterable<object>,
  otherFields: (count: number) => object,
): Promise<void> {
  function* pieces(): Iterable<string> {
    let count = 0;
    yield `{"${key}":[`;
    yield* mapped(items, (item) => (count++ > 0 ? ',' : '') + safeJson(item));
    yield `],${safeJson(otherFields(count)).slice(1)}\n`;
  }
  return writePieces(pieces());
}
