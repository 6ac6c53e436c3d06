import { Call } from '../call/call.js';
import type { Snapshot } from '../reader/snapshot.js';
import { exportXml } from './export-xml.js';
import type { Exporting, ExportOptions } from './types.js';

export function exporting(snapshot: () => Snapshot): Exporting {
  return { exportXml: (options) => exportXml(new Call<ExportOptions>(snapshot(), options, { pages: true })) };
}
