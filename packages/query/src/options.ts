// The options of every question, without the code that answers it.
export * from './questions/blame/options.js';
export * from './questions/diff/options.js';
export * from './questions/edits/options.js';
export * from './questions/export/options.js';
export * from './questions/history/options.js';
export * from './questions/matches/options.js';
export * from './questions/pages/options.js';
export * from './questions/revision/options.js';
export * from './questions/search/options.js';
export * from './questions/trend/options.js';
export * from './request/declarations.js';
