import { ByteList, IntList } from '../../../common/assembly/lists';
import { Lists } from '../postings/lists';
import { Runs } from './runs';
import { Stream } from './stream';
import { Weaves } from './weaves';

/** All that the queries on one segment share. No query holds on to a part of it while the host has control. */
@unmanaged
export class Segment {
  stream: Stream = new Stream();
  /** For the host to read. */
  listed: IntList = new IntList();
  /** A bit for each run, set if an update has replaced or removed its page. Empty if none is. */
  dead: ByteList = new ByteList();

  constructor(
    public runs: Runs,
    public weaves: Weaves,
    public lists: Lists,
  ) {}
}
