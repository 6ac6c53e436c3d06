export { copyMarksIn } from './wikitext/copy-marks.js';
export { namespacesOf } from './wikitext/links.js';
export { Preprocessor, TEXT_END, type LooseEnds } from './wikitext/preprocessor.js';
export { readingOf, summaryReadingOf, undecodedReadingOf, WayBack } from './wikitext/reading.js';
export { Enclosures, targetsIn, type Target } from './wikitext/targets.js';
