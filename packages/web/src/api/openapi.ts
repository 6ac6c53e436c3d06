import { ANSWER_SCHEMAS } from './answers.generated.js';
import { ROUTES, type Route } from './routes.js';

const FAILURES = {
  400: 'A parameter is wrong, and `parameter` names it.',
  404: 'There is no such page or revision, or its text is unknown.',
  409: 'The index is of an earlier format, and needs `vedic upgrade` for this.',
  422: 'The answer would be too large.',
  503: 'The queue is full (`BUSY`), or the query passed its deadline (`TIMEOUT`).',
  default: 'The Host header was refused, or the index cannot be read.',
};

function response(description: string, shape: Route['returns']): object {
  if (shape === 'csv') return { description, content: { 'text/csv': { schema: { type: 'string' } } } };
  return { description, content: { 'application/json': { schema: { $ref: `#/components/schemas/${shape}` } } } };
}

export function describeApi(): object {
  const failures = Object.fromEntries(
    Object.entries(FAILURES).map(([status, text]) => [status, response(text, 'Failure')]),
  );
  const paths = ROUTES.map(({ name: operationId, summary, parameters, required, returns }) => {
    const described = Object.entries(parameters).map(([name, { description, ...schema }]) => ({
      name,
      in: 'query',
      required: required.includes(name),
      description,
      schema,
    }));
    const responses = { 200: response(summary, returns), ...failures };
    return [`/api/${operationId}`, { get: { operationId, summary, parameters: described, responses } }];
  });
  return {
    openapi: '3.1.0',
    info: {
      title: 'vedic',
      version: '1',
      description:
        'Full-text search over every revision of a wiki. Read-only. Times are UTC, as `YYYY-MM-DDTHH:MM:SSZ`.',
    },
    paths: Object.fromEntries(paths),
    components: { schemas: ANSWER_SCHEMAS },
  };
}
