import { VedicError } from '@vedic/common';
import { describeReply, TransientError, type Http, type Reply } from './http.js';
import { checkStatus, type RetryPolicy } from './retry-policy.js';

const MOST_REDIRECTS = 8;
/** Only this much of a page is read, since the link to the API is in its head. */
const HEAD_BYTES = 256 * 1024;
const DUMP_NAME = /\.(xml|bz2|gz|7z|zst|xz|zip)$/i;

/** The error never repeats the address, which may hold a password. */
export function parseAddress(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new VedicError('USAGE', "A wiki's address must look like https://wiki.example.org/wiki/Main_Page.");
  if (url.username || url.password) {
    throw new VedicError(
      'USAGE',
      "Leave the name and password out of the wiki's address. Give a bot password in VEDIC_WIKI_USER and VEDIC_WIKI_PASSWORD.",
    );
  }
  return url;
}

/** An address on the web, without a name and password, or null. */
function resolve(link: string | undefined, base: URL): URL | null {
  const url = link && URL.canParse(link, base) ? new URL(link, base) : null;
  return url && /^https?:$/.test(url.protocol) && !url.username && !url.password ? url : null;
}

function linkedApi(html: string, page: URL): URL | null {
  const link = html.match(/<link\b[^<>]*>/gi)?.find((tag) => /\brel=["']?EditURI\b/i.test(tag));
  return resolve(/\bhref=["']?([^"'\s>?]+)/i.exec(link ?? '')?.[1], page);
}

/** Where api.php may lie, the likeliest first. */
function candidates(page: URL, html: string): Set<string> {
  const linked = linkedApi(html, page);
  // A wiki behind a proxy may know itself by another name, so the host that served the page comes first.
  const paths = linked ? [linked.pathname] : [];
  const beside = /^(.*\/)(index|api)\.php\b/.exec(page.pathname)?.[1];
  const folder = /^\/[^/]+(?=\/)/.exec(page.pathname)?.[0] ?? '';
  const guesses = [...(beside ? [beside] : []), '/w/', '/', `${folder}/`, `${folder}/w/`].map((at) => `${at}api.php`);
  const here = (path: string): string => page.origin + path;
  return new Set([...paths.map(here), ...(linked ? [linked.origin + linked.pathname] : []), ...guesses.map(here)]);
}

/** A private wiki answers with an error, which shows the API just as well. */
function isApiReply({ body }: Reply): boolean {
  return /^\s*\{\s*"(batchcomplete|query|warnings)"|^\s*\{\s*"error":\s*\{\s*"code"/.test(
    body.toString('utf8', 0, 200),
  );
}

/** Finds api.php from the address of any page of a wiki. None of its requests carries a password or a cookie. */
export class ApiFinder {
  private hasAnswered = false;

  constructor(
    private readonly http: Http,
    private readonly retries: RetryPolicy,
  ) {}

  async find(address: URL): Promise<URL> {
    const named = address.pathname.endsWith('/api.php') ? await this.probe(address, true) : null;
    if (named) return named;
    const { url, reply } = await this.get(address, true);
    const html = reply.body.toString();
    if (reply.status === 200 && DUMP_NAME.test(url.pathname) && !/<html\b/i.test(html.slice(0, 2000))) {
      throw new VedicError(
        'USAGE',
        `${address.origin}${address.pathname} is a file, not a wiki. Download it and name the file, or pipe it into "vedic build -".`,
      );
    }
    const tried = [...candidates(url, html)];
    for (const candidate of tried) {
      const api = await this.probe(new URL(candidate), candidate === tried[0] && linkedApi(html, url) !== null);
      if (api) return api;
    }
    throw new VedicError(
      'BAD_INPUT',
      `Found no MediaWiki API from ${address.origin}${address.pathname}, which answered ${describeReply(reply)}. ` +
        `Tried ${tried.join(', ')}. If it is a MediaWiki, give the address of its api.php, which its Special:Version shows.`,
    );
  }

  /** Checks whether an address is the API. If it `isLikely` to be, a web page in reply is retried as a fault. */
  private async probe({ origin, pathname }: URL, isLikely: boolean): Promise<URL | null> {
    const question = new URL(`${origin}${pathname}?action=query&meta=siteinfo&format=json`);
    try {
      const { url, reply } = await this.get(question, isLikely, (reply) => {
        if (isLikely && reply.status === 200 && !isApiReply(reply))
          throw new TransientError(`it answered ${describeReply(reply)}`);
      });
      return isApiReply(reply) ? new URL(url.origin + url.pathname) : null;
    } catch (error) {
      if (error instanceof TransientError) return null;
      throw error;
    }
  }

  /** Follows redirects. Unless it `insists`, it retries only once and then throws the `TransientError`. */
  private async get(start: URL, insists: boolean, check?: (reply: Reply) => void): Promise<{ url: URL; reply: Reply }> {
    for (let url = start, hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const attempt = async (): Promise<Reply> => {
        const reply = await this.send(url);
        checkStatus(reply);
        check?.(reply);
        return reply;
      };
      const reply = await this.retries.run(url, attempt, (_, failures) => !insists && failures > 1);
      const next = reply.status >= 300 && reply.status < 400 ? resolve(reply.header('location')[0], url) : null;
      if (!next) return { url, reply };
      url = next;
    }
    if (!insists) throw new TransientError('it redirects in a circle');
    throw new VedicError('IO', `${start.origin}${start.pathname} redirects in a circle. Give the address of api.php.`);
  }

  /** Fails at once if the host has never answered, since the address is then probably mistyped. */
  private async send(url: URL): Promise<Reply> {
    try {
      const reply = await this.http.send(url, { mostBytes: HEAD_BYTES });
      this.hasAnswered = true;
      return reply;
    } catch (error) {
      if (this.hasAnswered || !(error instanceof TransientError) || error.kind !== 'unreachable') throw error;
      const advice = /certificate/i.test(error.message)
        ? 'Check the address, and name a private authority in NODE_EXTRA_CA_CERTS'
        : 'Check the address, the network, and HTTPS_PROXY if you need a proxy';
      throw new VedicError('IO', `Cannot reach ${url.origin}: ${error.message}. ${advice}.`);
    }
  }
}
