import { createHash } from 'node:crypto';
import { isIP } from 'node:net';
import type { ExportedPage, ExportedRevision } from '@vedic/common';
import type { Api, Parameters } from './api.js';
import { Setback } from './http.js';
import { Listings } from './listings.js';
import {
  creditOf,
  pagesOfRevisions,
  required,
  secondsOf,
  type ApiPage,
  type ApiReply,
  type ApiRevision,
} from './replies.js';
import type { SiteInfo } from './site.js';

const DETAILS = 'ids|timestamp|flags|user|userid|comment|sha1|contentmodel';

export interface FetchedPage extends ExportedPage {
  id: number;
  revisions: ExportedRevision[];
}

/** The API gives a format only with the text. Tokens depend on whether it is JSON. */
function formatOf(model: string | undefined): string | null {
  return model === 'json' ? 'application/json' : model === 'wikitext' ? 'text/x-wiki' : null;
}

function exported(revision: ApiRevision): ExportedRevision {
  const content = revision.slots?.main ?? revision;
  const { contributor, comment } = creditOf(revision);
  // XML turns the line ends of the wiki's own dump into LF.
  const asDumped = (text: string | null | undefined): string | null => text?.replace(/\r\n?/g, '\n') ?? null;
  return {
    id: revision.revid,
    time: secondsOf(revision.timestamp),
    contributor,
    isAddress: !revision.userid && isIP(contributor ?? '') !== 0,
    userId: revision.userid ?? 0,
    minor: 'minor' in revision,
    comment: asDumped(comment),
    model: content.contentmodel ?? null,
    format: content.contentformat ?? formatOf(content.contentmodel),
    text: isHidden(revision) ? null : asDumped(content['*']),
    hidden: { contributor: 'userhidden' in revision, comment: 'commenthidden' in revision, text: isHidden(revision) },
  };
}

function isHidden(revision: ApiRevision): boolean {
  return 'sha1hidden' in revision || 'texthidden' in (revision.slots?.main ?? revision);
}

/** One batch of revisions on its way in. */
class Batch {
  readonly pages = new Map<number, FetchedPage>();
  readonly unread: number[] = [];
  readonly missing: Set<number>;

  constructor(
    ids: number[],
    private readonly listings: Listings,
  ) {
    this.missing = new Set(ids);
  }

  /** Takes what the reply has. The wiki calls an id bad if its revision has been deleted since it was listed. */
  take(reply: ApiReply, mayRedirect: (page: ApiPage) => boolean): void {
    for (const page of pagesOfRevisions(reply)) {
      for (const revision of (page.revisions ?? []).filter(({ revid }) => this.missing.has(revid))) {
        const fetched = exported(revision);
        const kept = this.pages.get(page.pageid!) ?? { ...this.listings.pageOf(page), redirect: null, revisions: [] };
        if (mayRedirect(page)) kept.redirect = '';
        kept.revisions.push(fetched);
        this.pages.set(kept.id, kept);
        if (fetched.text === null && !fetched.hidden.text) this.unread.push(revision.revid);
        this.missing.delete(revision.revid);
      }
    }
    for (const { revid } of Object.values(reply.query!.badrevids ?? {})) this.missing.delete(revid);
  }
}

/** Fetches revisions by id. One that the wiki cannot serve costs only its own text. */
export class Fetcher {
  private readonly listings: Listings;
  private readonly withText: Parameters;

  constructor(
    private readonly api: Api,
    private readonly info: SiteInfo,
  ) {
    this.listings = new Listings(api.ask, info);
    this.withText = {
      prop: 'revisions|info',
      rvprop: `${DETAILS}|content`,
      rvslots: info.hasSlots ? 'main' : undefined,
    };
  }

  async fetch(ids: number[]): Promise<{ pages: FetchedPage[]; unread: number[] }> {
    const batch = new Batch(ids, this.listings);
    await this.narrowDown(batch, ids);
    const pages = [...batch.pages.values()];
    const redirects = pages.filter(({ redirect }) => redirect !== null);
    const targets = await this.listings.redirectTargets(redirects.map(({ id }) => id));
    for (const page of redirects) page.redirect = targets.get(page.title) ?? null;
    return { pages, unread: batch.unread };
  }

  /** A reply that is cut at the size limit is followed by asking for the rest, so no continuation can get stuck. */
  private async narrowDown(batch: Batch, ids: number[]): Promise<void> {
    await this.tryToFetch(batch, ids);
    const rest = ids.filter((id) => batch.missing.has(id));
    if (rest.length === 0) return;
    if (rest.length < ids.length) return this.narrowDown(batch, rest);
    if (rest.length === 1) return this.rescue(batch, rest[0]);
    await this.narrowDown(batch, rest.slice(0, rest.length >> 1));
    await this.narrowDown(batch, rest.slice(rest.length >> 1));
  }

  /** Gives up soon where a smaller batch may do better. */
  private async tryToFetch(batch: Batch, ids: number[]): Promise<void> {
    const take = (reply: ApiReply): void => batch.take(reply, (page) => 'redirect' in page);
    const isFinal = ({ kind }: Setback, failures: number): boolean =>
      kind === 'internal' || (kind === 'other' && ids.length > 1 && failures > 1);
    try {
      await this.api.query({ ...this.withText, revids: ids.join('|') }, take, isFinal);
    } catch (error) {
      if (!(error instanceof Setback)) throw error;
    }
  }

  private async rescue(batch: Batch, id: number): Promise<void> {
    // The fault is the revision's only if it fails once more while the wiki is serving other texts.
    await this.api.ask({ ...this.withText, titles: this.info.mainPage }, (reply) => required(reply, 'pages'));
    await this.tryToFetch(batch, [id]);
    if (!batch.missing.has(id)) return;

    const bare = await this.api.ask({ prop: 'revisions', rvprop: DETAILS, revids: id }, (reply) => {
      if (!reply.query?.badrevids && !pagesOfRevisions(reply)[0]?.revisions?.length)
        throw new Setback(`it does not serve revision ${id}`);
      return reply;
    });
    const revision = pagesOfRevisions(bare)[0]?.revisions?.[0];
    const raw = revision?.sha1 && !isHidden(revision) ? await this.api.rawText(id) : null;
    if (raw && createHash('sha1').update(raw).digest('hex') === revision!.sha1)
      revision!['*'] = raw.toString().normalize();
    batch.take(bare, () => true);
  }
}
