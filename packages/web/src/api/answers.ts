import * as blaming from './answers/blaming.js';
import * as browsing from './answers/browsing.js';
import { about, integer, string } from './answers/fields.js';
import * as people from './answers/people.js';
import * as searching from './answers/searching.js';
import type { Failure } from './failure.js';
import { list, object } from './schema.js';

/** The shape of each answer, for the OpenAPI description. */
export const ANSWERS = {
  ...searching,
  ...blaming,
  ...people,
  ...browsing,
  Failure: object<Failure>(
    {
      error: about('The cause and the way out, fit to show.', string),
      code: string,
      parameter: about('The parameter at fault.', string),
      position: about("Where in that parameter's text the fault is.", integer),
      suggestions: about('Titles near the one that was not found.', list(string)),
    },
    ['parameter', 'position', 'suggestions'],
  ),
};
