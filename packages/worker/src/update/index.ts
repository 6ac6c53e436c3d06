// Apart from ../index.ts, so that a build does not load the reader of an index.
export { bury } from './bury.js';
export { settle } from './settle.js';
export { compare, restore } from './spool-tasks.js';
