import { VedicError } from '@vedic/common';
import { chunksOf, Gap, type ByteSource } from './source.js';

/** Turns each U+FFFD back into a byte that is not UTF-8, so that the scanner reports it with its page. */
function markUndecodable(utf8: Buffer): Buffer {
  if (!utf8.includes('\ufffd')) return utf8;
  return Buffer.from(utf8.toString('latin1').replaceAll('\xef\xbf\xbd', '\xff'), 'latin1');
}

export async function* transcode(source: ByteSource, encoding: string, label: string): AsyncGenerator<Buffer | Gap> {
  const iconv = (await import('iconv-lite')).default;
  if (!iconv.encodingExists(encoding) || /^(base64|hex)$/i.test(encoding)) {
    throw new VedicError(
      'BAD_INPUT',
      `${label} declares the unknown encoding "${encoding}". Convert it to UTF-8 first.`,
    );
  }
  const decoder = iconv.getDecoder(encoding);
  // The encoder keeps half a surrogate pair for the next chunk.
  const encoder = iconv.getEncoder('utf-8');
  // Where the encoding can spell U+FFFD, it may well be the dump's own.
  const hasReplacement = /utf|18030/i.test(encoding);
  const encode = (text: string): Buffer =>
    hasReplacement ? encoder.write(text) : markUndecodable(encoder.write(text));
  for await (const chunk of chunksOf(source, 64 * 1024))
    yield chunk instanceof Gap ? chunk : encode(decoder.write(chunk));
  yield encode(decoder.end() ?? '');
}
