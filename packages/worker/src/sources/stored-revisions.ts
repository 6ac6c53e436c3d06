// Gives stored versions back as a dump would, which is how an index is made from an index.
import { ByteWriter, FIRST_SYNTHETIC_ID, NO_STATE, type PageHeader } from '@vedic/common';
import { RunTexts, storedCredit, type Segment } from '@vedic/query/reader';
import type { SpoolWriter } from '../extract/spool-writer.js';
import { Field } from '../xml/leaf.js';

/** As MediaWiki spells them, so that a text is cut where its dump's copy was. */
const REFERENCES = new Array<Buffer | undefined>(256).fill(undefined);
for (const [character, name] of Object.entries({ '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', '\r': '#13' }))
  REFERENCES[character.charCodeAt(0)] = Buffer.from(`&${name};`);

function escape(bytes: Buffer, start: number, end: number, out: ByteWriter): void {
  for (let at = start; at < end; at++) {
    const reference = REFERENCES[bytes[at]];
    if (reference === undefined) continue;
    out.raw(bytes, start, at);
    out.raw(reference);
    start = at + 1;
  }
  out.raw(bytes, start, end);
}

function fieldOf(escaped: Buffer | null): Field {
  const field = new Field();
  if (escaped) field.set(escaped, 0, escaped.length);
  return field;
}

function stringField(text: string | null): Field {
  if (text === null) return fieldOf(null);
  const bytes = Buffer.from(text);
  const out = new ByteWriter(bytes.length);
  escape(bytes, 0, bytes.length, out);
  return fieldOf(out.written());
}

export function startPage(
  spool: SpoolWriter,
  key: number,
  { title, namespace, redirect }: Omit<PageHeader, 'id'>,
): void {
  spool.nextPage();
  Object.assign(spool.page, { id: key, title, namespace, redirect });
}

/** Adds the versions of a run to the spool's current page, but for those with one of the `dropped` ids. */
export function pourRun(spool: SpoolWriter, segment: Segment, run: number, dropped?: Set<number>): void {
  const timeline = segment.runs.timeline(run);
  const texts = new RunTexts(segment, run, escape);
  const credits = segment.credits(run);
  timeline.revisionIds.forEach((id, version) => {
    if (dropped?.has(id)) return;
    const state = timeline.states[version];
    const source = (): string | null => (state === NO_STATE ? null : segment.texts.ofState(run, state).toString());
    const credit = storedCredit(segment.format, credits.read(version), timeline, source);
    spool.revision({
      ...credit,
      // An id that was made up depends on the neighbours, and so is made up again.
      id: id < FIRST_SYNTHETIC_ID ? id : null,
      time: timeline.times[version],
      contributor: stringField(credit.contributor),
      comment: stringField(credit.comment),
      model: stringField(credit.model),
      format: stringField(credit.format),
      text: fieldOf(state === NO_STATE ? null : texts.ofState(state)),
    });
  });
}
