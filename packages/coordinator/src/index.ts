export { build } from './build.js';
export { runWorker } from './queue/open.js';
export { status } from './status.js';
export { update, upgrade } from './update.js';
export type * from './types.js';
