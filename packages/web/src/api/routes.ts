import type { ANSWERS } from './answers.js';
import { ENDPOINTS, type EndpointName, TABLES } from './endpoints.js';
import type { Schema } from './schema.js';

export interface Route {
  /** What follows `/api/`. */
  name: string;
  endpoint: EndpointName;
  summary: string;
  parameters: Record<string, Schema>;
  required: string[];
  returns: keyof typeof ANSWERS | 'csv';
}

/** An export has every record, or fails: it is never cut short. */
const NOT_IN_EXPORTS = ['limit', 'offset', 'count', 'summaries'];

export const ROUTES: Route[] = (Object.keys(ENDPOINTS) as EndpointName[]).flatMap((endpoint) => {
  const { summary, parameters, required, returns } = ENDPOINTS[endpoint];
  const json: Route = { name: endpoint, endpoint, summary, parameters: { ...parameters }, required, returns };
  if (!(endpoint in TABLES)) return [json];
  const kept = Object.entries(json.parameters).filter(([name]) => !NOT_IN_EXPORTS.includes(name));
  const csv = {
    name: `${endpoint}.csv`,
    summary: `${summary}: all of it, as CSV`,
    parameters: Object.fromEntries(kept),
  };
  return [json, { ...json, ...csv, returns: 'csv' }];
});
