export { bundledFile, VedicError } from '@vedic/common';
export { open, openWithNaming } from './open.js';
export type * from './public-types.js';
