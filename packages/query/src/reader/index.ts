// What an update reads of an index. Questions go through ../open.ts instead.
export { allPages, pageById, pagesLikeTitle, versionById } from './look-up.js';
export { Segment } from './segment.js';
export { Snapshot } from './snapshot.js';
export type { Entry } from './sorted-table.js';
export { StoredPage } from './stored-page.js';
export { storedCredit } from './stored-credit.js';
