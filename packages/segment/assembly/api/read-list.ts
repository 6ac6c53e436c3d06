// Lets `verify` read every part of a list. The query must be one word, at a run that `nextRun` returned.
import { IntList, Ints } from '../../../common/assembly/lists';
import { Query } from '../query/query';

export function postingBound(query: Query): f64 {
  return min(query.words.at(0).upperBound(), query.words.at(0).chunkBound);
}

export function postingFrequencies(query: Query): Ints {
  const run = query.run.moveTo(query.root.current);
  return query.words.at(0).frequencies(run, run.states);
}

export function postingPositions(query: Query): IntList {
  return query.words.at(0).positions();
}
