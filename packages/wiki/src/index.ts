export { fetchWiki } from './fetch-wiki.js';
export type * from './types.js';
