// For those who only throw or catch, and need not load the search engine.
export { VedicError } from '@vedic/common';
