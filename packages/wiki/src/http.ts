import { pipeline } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import zlib from 'node:zlib';
import { EnvHttpProxyAgent, request } from 'undici';
import { VedicError } from '@vedic/common';
import { version } from '../../../package.json';

export const CONTACT_VARIABLE = 'VEDIC_CONTACT';
const SILENCE_MS = 120_000;
/** MediaWiki cuts its replies at 8 MB by default. */
const MAX_REPLY_BYTES = 256 * 2 ** 20;

export interface Reply {
  status: number;
  header(name: string): string[];
  body: Buffer;
}

export interface Sending {
  /** Makes it a POST. */
  form?: URLSearchParams;
  cookies?: string;
  /** Whatever comes after this many bytes is left unread. */
  mostBytes?: number;
}

/** A failed request that may succeed if it is tried again. */
export class TransientError extends Error {
  constructor(
    message: string,
    /** `busy`: the wiki asked for a pause. `internal`: it broke down over this request. */
    readonly kind: 'busy' | 'internal' | 'unreachable' | 'other' = 'other',
    readonly retryAfterMs: number | null = null,
  ) {
    super(message);
  }
}

function interruption(): VedicError {
  return new VedicError('INTERRUPTED', 'Reading the wiki was stopped. Run the same command again to resume it.');
}

/** The header holds seconds or a date. */
export function retryAfterMs({ header }: Reply): number | null {
  const value = header('retry-after')[0]?.trim() ?? '';
  const ms = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(ms) ? null : Math.max(0, ms);
}

export function excerpt(text: string): string {
  return text
    .slice(0, 2000)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, 160);
}

/** Says in a few words what came back, such as `HTTP 502 with a web page ("Bad Gateway")`. */
export function describeReply({ status, body }: Reply): string {
  const text = body.toString('utf8', 0, 65_536);
  const isHtml = /^\s*</.test(text);
  const title = /<title[^<>]*>([^<]+)/i.exec(text)?.[1];
  const words = excerpt(isHtml ? (title ?? text.replace(/<[^<>]*>/g, ' ')) : text);
  return `HTTP ${status}${isHtml ? ' with a web page' : ''}${words ? ` ("${words}")` : ''}`;
}

function userAgent(contact: string | undefined): string {
  // A header holds only ASCII, and brackets would end the comment.
  const fit = contact
    ?.trim()
    .replace(/[^ -~]+|[()]/g, (other) => Buffer.from(other).toString('hex').replace(/../g, '%$&'));
  return `vedic/${version} (${fit ? `${fit}; ` : ''}bot that reads page histories) undici`;
}

function openProxyAgent(): EnvHttpProxyAgent {
  try {
    // Many proxies allow a tunnel only to port 443.
    return new EnvHttpProxyAgent({ headersTimeout: SILENCE_MS, bodyTimeout: SILENCE_MS, proxyTunnel: false });
  } catch {
    throw new VedicError('USAGE', 'HTTP_PROXY and HTTPS_PROXY must be addresses like http://proxy.example.org:3128.');
  }
}

function networkError(error: unknown): TransientError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const isUnreachable = /^(ENOTFOUND|ECONNREFUSED)$|CERT|SSL|SIGNATURE/.test(code);
  return new TransientError(`no answer came (${excerpt(message) || code})`, isUnreachable ? 'unreachable' : 'other');
}

async function readBody(chunks: AsyncIterable<Buffer>, mostBytes = Infinity): Promise<Buffer> {
  const kept: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    kept.push(chunk);
    bytes += chunk.length;
    if (bytes >= mostBytes) break;
    if (bytes > MAX_REPLY_BYTES) throw new Error('the reply does not end');
  }
  return Buffer.concat(kept);
}

/** Sends single requests. It follows no redirect, so that nothing goes to an address that its caller did not choose. */
export class Http {
  private readonly dispatcher = openProxyAgent();
  private readonly userAgent: string;

  constructor(
    readonly contact: string | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.userAgent = userAgent(contact);
  }

  async send(url: URL, { form, cookies, mostBytes }: Sending = {}): Promise<Reply> {
    try {
      const { statusCode, headers, body } = await request(url, {
        method: form ? 'POST' : 'GET',
        body: form?.toString(),
        headers: {
          'user-agent': this.userAgent,
          'accept-encoding': 'gzip',
          ...(form && { 'content-type': 'application/x-www-form-urlencoded' }),
          ...(cookies && { cookie: cookies }),
        },
        dispatcher: this.dispatcher,
        signal: this.signal,
      });
      // `pipeline` passes an error of either stream on to the last, so the callback need not handle it.
      const plain = headers['content-encoding'] === 'gzip' ? pipeline(body, zlib.createGunzip(), () => {}) : body;
      const header = (name: string): string[] => [headers[name] ?? []].flat();
      return { status: statusCode, header, body: await readBody(plain, mostBytes) };
    } catch (error) {
      throw this.signal?.aborted ? interruption() : networkError(error);
    }
  }

  async pause(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.signal }).catch(() => Promise.reject(interruption()));
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }
}
