// How the server's notes and errors name an option: to a program as a parameter, and to the page by its control.
import type { Naming } from '@vedic/query/options';
import { LABELS, MATCHES, MODES } from '../page/labels.js';
import { parameterName } from './parameters.js';

export const asParameter: Naming = (option, value) =>
  value === undefined ? `"${parameterName(option)}"` : `${parameterName(option)}=${value}`;

const CONTROLS: Record<string, string> = { ...LABELS, ...MATCHES, latest: MODES.latest };

/** The search view shows no field for these at first. This is where someone who wants to set one begins. */
const WAYS_TO_SET: Record<string, string> = {
  at: `“${MODES.at}”`,
  from: `“${MODES.range}”`,
  to: `“${MODES.range}”`,
  namespace: `the menu “${LABELS.allNamespaces}”`,
  page: 'intitle: and its title',
};

/** The main field of a view has no label in sight. */
const MAIN_FIELDS: Record<string, string> = { q: 'The query', text: 'The text' };

export const asControl: Naming = (option, value) => {
  const name = parameterName(option);
  if (value !== undefined && Object.hasOwn(WAYS_TO_SET, name)) return WAYS_TO_SET[name];
  if (Object.hasOwn(MAIN_FIELDS, name)) return MAIN_FIELDS[name];
  const control = value ?? name;
  return Object.hasOwn(CONTROLS, control) ? `“${CONTROLS[control]}”` : `${asParameter(option, value)} in the address`;
};
