// Gives stored versions back as a dump would, which is how an index is made from an index.
import { ByteWriter, FIRST_SYNTHETIC_ID, NO_BYTES, NO_STATE, type PageHeader } from '@vedic/common';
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

/** Holds one value after another, and escapes only one that differs from the last. */
class StringField extends Field {
  private value: string | null = null;
  private readonly escaped = new ByteWriter();

  hold(value: string | null): this {
    if (value !== null && value !== this.value) {
      const bytes = Buffer.from((this.value = value));
      this.escaped.length = 0;
      escape(bytes, 0, bytes.length, this.escaped);
      this.set(this.escaped.bytes, 0, this.escaped.length);
    }
    this.present = value !== null;
    return this;
  }
}

/** A spool copies what it is given at once, so one set of fields serves every revision. */
const fields = {
  contributor: new StringField(),
  comment: new StringField(),
  model: new StringField(),
  format: new StringField(),
  text: new Field(),
};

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
    const credit = storedCredit(segment, run, version, credits);
    const text = state === NO_STATE ? NO_BYTES : texts.ofState(state);
    fields.text.set(text, 0, text.length);
    fields.text.present = state !== NO_STATE;
    spool.revision({
      // An id that was made up depends on the neighbours, and so is made up again.
      id: id < FIRST_SYNTHETIC_ID ? id : null,
      time: timeline.times[version],
      minor: credit.minor,
      userId: credit.userId,
      isAddress: credit.isAddress,
      hidden: credit.hidden,
      contributor: fields.contributor.hold(credit.contributor),
      comment: fields.comment.hold(credit.comment),
      model: fields.model.hold(credit.model),
      format: fields.format.hold(credit.format),
      text: fields.text,
    });
  });
  fields.text.set(NO_BYTES, 0, 0);
}
