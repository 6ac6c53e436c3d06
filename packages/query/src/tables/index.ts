export { csvRows, type Table } from './csv.js';
export * from './records.js';
export { safeText } from './safe-text.js';
