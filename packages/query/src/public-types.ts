export type * from './blame/types.js';
export type * from './call/types.js';
export type * from './details/types.js';
export type * from './pages/types.js';
export type * from './people/types.js';
export type * from './reading/types.js';
export type * from './search/types.js';
export type * from './types.js';
