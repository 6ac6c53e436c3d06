import type { Contest, QueryResults } from './comparison.js';
import type { Schedule } from './latency.js';
import { step } from './processes.js';
import { alternate, mediansByName } from './statistics.js';
import { classOf, type Answer, type Workload } from './workload.js';

/** Lucene weighs terms by revisions and not by pages, so its order differs. The set of pages must not. */
export function findsSamePages(pages: number[], { total, hits }: Answer): boolean {
  return pages.length === total && hits.every(({ pageId }) => pages.includes(pageId));
}

async function checkAnswers(
  { vedic, lucene }: Contest,
  { asks, expected }: Workload,
): Promise<QueryResults['agreement']> {
  const answers = await vedic.read((index) => asks.map((ask) => index.search(ask.query, { ...ask, count: true })));
  const agreement: QueryResults['agreement'] = {};
  if (expected) {
    const spell = ({ total, hits }: Answer): string => `${total}: ${hits.map(({ pageId }) => pageId)}`;
    agreement.vedic = {
      checked: asks.length,
      differing: asks.filter((_, i) => spell(answers[i]) !== spell(expected[i])),
    };
  }
  if (lucene) {
    const compared = asks.filter(classOf);
    const right = (expected ?? answers).filter((_, i) => classOf(asks[i]));
    const pages = lucene.matchingPages(compared);
    agreement.lucene = {
      checked: compared.length,
      differing: compared.filter((_, i) => !findsSamePages(pages[i], right[i])),
    };
  }
  return agreement;
}

export async function compareQueries(contest: Contest, workload: Workload, schedule: Schedule): Promise<QueryResults> {
  const { corpus, vedic, lucene, runs } = contest;
  const { asks, source } = workload;
  const agreement = await checkAnswers(contest, workload);
  const byClass = mediansByName(
    alternate(runs, {
      vedic: () => step(`${corpus.name}: vedic queries`, () => vedic.timeClasses(asks, schedule)),
      lucene: lucene && (() => step(`${corpus.name}: Lucene queries`, () => lucene.timeClasses(asks, schedule))),
    }),
  );
  return { source, vedic: byClass.vedic!, lucene: byClass.lucene, agreement };
}
