import { authors } from './authors.js';
import { blame } from './blame.js';
import { build } from './build.js';
import { diff } from './diff.js';
import { edits } from './edits.js';
import { exportCommand } from './export.js';
import { history } from './history.js';
import { pages } from './pages.js';
import { query } from './query.js';
import { serve } from './serve.js';
import { show } from './show.js';
import { stats } from './stats.js';
import { status } from './status.js';
import { trend } from './trend.js';
import { update } from './update.js';
import { upgrade } from './upgrade.js';
import { verify } from './verify.js';
import { worker } from './worker.js';

/** In the order of the help. */
export const COMMANDS = [
  build,
  update,
  query,
  blame,
  authors,
  edits,
  history,
  show,
  diff,
  pages,
  trend,
  serve,
  exportCommand,
  stats,
  status,
  verify,
  upgrade,
  worker,
];
