export { csvRows, type Table } from './csv.js';
export * from './matches.js';
export * from './records.js';
export { safeText } from './safe-text.js';
export * from './trends.js';
