export interface Stats {
  pages: number;
  versions: number;
  unknownTexts: number;
  tokens: number;
  terms: number;
  /** UTF-8 bytes of all known versions. */
  textBytes: number;
  firstTimestamp: string | null;
  lastTimestamp: string | null;
  site: { name: string | null; baseUrl: string | null; namespaces: { id: number; name: string }[] };
  bytes: { total: number; lexicon: number; nonPositional: number; positional: number; text: number; metadata: number };
}
