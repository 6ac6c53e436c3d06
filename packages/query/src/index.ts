export { bundledFile, VedicError, type ErrorCode } from '@vedic/common';
export { open } from './open.js';
export type * from './public-types.js';
