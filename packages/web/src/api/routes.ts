import type { Answers } from './answers.js';
import { ENDPOINTS, type EndpointName } from './endpoints.js';
import { parametersFor, type Schema } from './parameters.js';

export interface Route {
  /** What follows `/api/`. */
  name: string;
  endpoint: EndpointName;
  summary: string;
  parameters: Record<string, Schema>;
  required: string[];
  returns: keyof Answers | 'csv';
}

/** An export has every record, or fails: it is never cut short. */
const NOT_IN_EXPORTS = ['limit', 'offset', 'count', 'summaries'];

export const ROUTES: Route[] = (Object.keys(ENDPOINTS) as EndpointName[]).flatMap((endpoint) => {
  const { summary, options, required = [], returns, csv } = ENDPOINTS[endpoint];
  const json: Route = { name: endpoint, endpoint, summary, parameters: parametersFor(options), required, returns };
  if (!csv) return [json];
  const kept = Object.entries(json.parameters).filter(([name]) => !NOT_IN_EXPORTS.includes(name));
  const parameters = Object.fromEntries(kept);
  return [
    json,
    { ...json, name: `${endpoint}.csv`, summary: `${summary}: all of it, as CSV`, parameters, returns: 'csv' },
  ];
});
