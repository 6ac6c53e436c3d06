import { blame } from './endpoints/blaming.js';
import { diff, history, pages, revision, stats, time } from './endpoints/browsing.js';
import { activity, authors, edits, surviving } from './endpoints/people.js';
import { matches, search, trend } from './endpoints/searching.js';

/** Those that are also served as `NAME.csv`. */
export const TABLES = { search, matches, trend, blame, edits };

/** The one table behind the routes, their validation, the OpenAPI description and the page's typed client. */
export const ENDPOINTS = { ...TABLES, authors, activity, surviving, pages, history, revision, diff, time, stats };

export type TableName = keyof typeof TABLES;
export type EndpointName = keyof typeof ENDPOINTS;
export type ParametersOf<Name extends EndpointName> = Parameters<(typeof ENDPOINTS)[Name]['answer']>[1];
export type AnswerOf<Name extends EndpointName> = ReturnType<(typeof ENDPOINTS)[Name]['answer']>;
