import type { Diff, Fold, History, Index, PageList, Revision, Stats } from '@vedic/query';
import type { Endpoint } from '../endpoint.js';
import {
  EDIT,
  type EditParameters,
  flag,
  id,
  NAMESPACE,
  PAGE,
  pageName,
  type PageParameters,
  paging,
  type Paging,
  SUMMARIES,
  type SummaryParameters,
  text,
  time as timeParameter,
  usage,
  VERSION,
  versionName,
  type VersionParameters,
} from '../parameters.js';

export const pages: Endpoint<Paging & { prefix?: string; namespace?: string[] }, PageList> = {
  summary: 'Titles by prefix and namespace',
  parameters: {
    prefix: text("Whatever its case and accents. Beside `namespace`, it follows the namespace's name."),
    namespace: NAMESPACE,
    ...paging('Pages', 50, 5000),
  },
  required: [],
  returns: 'PageList',
  answer: (index, { namespace, ...options }, call) => index.pages({ ...options, namespaces: namespace, ...call }),
};

export interface HistoryParameters extends PageParameters, EditParameters, Paging, SummaryParameters {
  newestFirst?: boolean;
}

export const history: Endpoint<HistoryParameters, History> = {
  summary: 'The versions of a page',
  parameters: {
    ...PAGE,
    ...EDIT,
    newestFirst: flag('Start with the newest version, not the oldest.'),
    ...paging('Versions', 1000, 5000),
    ...SUMMARIES,
  },
  required: [],
  returns: 'History',
  answer: (index, { page, pageId, ...options }, call) =>
    index.history(pageName({ page, pageId }) ?? usage('page', 'Give "page" (a title) or "pageId".'), {
      ...options,
      ...call,
    }),
};

export interface FoldedRevision extends Revision {
  folds?: Fold[];
}

export const revision: Endpoint<VersionParameters & SummaryParameters & { folds?: boolean }, FoldedRevision> = {
  summary: 'The text of one version',
  parameters: { ...VERSION, folds: flag('Say which stretches of the text a reader does not see.'), ...SUMMARIES },
  required: [],
  returns: 'Revision',
  answer(index, { folds, ...named }) {
    const found = index.revision(versionName(named));
    return folds ? { ...found, folds: index.read(found.text ?? '').folds } : found;
  },
};

export interface DiffParameters extends PageParameters, SummaryParameters {
  revision?: number;
  against?: number;
  url?: string;
  from?: string;
  to?: string;
}

function sidesOf({ revision, against, url, from, to, ...named }: DiffParameters): Parameters<Index['diff']> {
  const page = pageName(named);
  if ([revision, url, page].filter((way) => way !== undefined).length !== 1)
    usage('revision', 'Give one of "revision", "url", "page" and "pageId".');
  if (against !== undefined && revision === undefined) usage('against', '"against" goes with "revision".');
  if ((from ?? to) !== undefined)
    return [{ page: page ?? usage(from ? 'from' : 'to', 'A date goes with "page" or "pageId".'), from, to }];
  if (revision !== undefined) return against === undefined ? [revision] : [against, revision];
  return [url ?? { page: page! }];
}

export const diff: Endpoint<DiffParameters, Diff> = {
  summary: 'Word-level changes between two versions',
  parameters: {
    revision: id('The new side.'),
    against: id('The old side. Default: the known version before `revision`.'),
    url: text('The address of a diff on the wiki, in place of `revision`.'),
    ...PAGE,
    from: timeParameter('With a page: the old side is the version live at this time.'),
    to: timeParameter('With a page: the new side is the version live at this time.'),
    ...SUMMARIES,
  },
  required: [],
  returns: 'Diff',
  answer: (index, parameters) => index.diff(...sidesOf(parameters)),
};

export const time: Endpoint<{ time: string }, ReturnType<Index['timeSpan']>> = {
  summary: 'How a date is read',
  parameters: { time: timeParameter('The date.') },
  required: ['time'],
  returns: 'TimeSpan',
  answer: (index, parameters) => index.timeSpan(parameters.time),
};

export const stats: Endpoint<Record<never, never>, Stats> = {
  summary: 'Counts and sizes of the index',
  parameters: {},
  required: [],
  returns: 'Stats',
  answer: (index) => index.stats(),
};
