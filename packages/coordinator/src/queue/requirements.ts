// What the farm needs of a Redis server. It is tried out, since a restricted user may not ask the server about itself.
import type { Redis } from 'ioredis';
import { KEY_PREFIX, reasonOf } from './protocol.js';

const ACCESS_RULES = `~${KEY_PREFIX}:* &${KEY_PREFIX}:* +@all -@dangerous`;

/** The commands that BullMQ and its scripts send, by the arguments that make a well-formed call. `K` is a key. */
const COMMANDS: Record<string, string> = {
  '': 'PING',
  K: 'EXISTS GET HGETALL INCR LLEN PTTL RPOP SCARD SMEMBERS ZCARD ZPOPMIN',
  'K 1': 'BZPOPMIN HDEL HEXISTS HGET HMGET LINDEX LPUSH PUBLISH RPUSH SADD SREM ZREM ZSCORE',
  'K 1 1': 'HINCRBY HMSET HSET LRANGE LREM LTRIM ZADD ZRANGE ZRANGEBYSCORE ZREVRANGE',
  'K K': 'RPOPLPUSH',
  'K * 1 1': 'XADD',
  'K MAXLEN 1': 'XTRIM',
  'STREAMS K 0': 'XREAD',
  'SETNAME vedic': 'CLIENT',
  'return 0': 'EVAL EVALSHA',
};

/** Throws the server's own error if it is full, a replica or a node of a cluster, and names the commands that it denies. */
export async function checkRequirements(redis: Redis): Promise<void> {
  const key = `${KEY_PREFIX}:check:${crypto.randomUUID()}`;
  // A cluster refuses two keys of different slots in one command, which these tags make sure of.
  await redis.exists(`${key}{a}`, `${key}{b}`);
  // With a string under the key, each trial fails on its type and writes nothing.
  await redis.set(key, 'check', 'PX', 60_000);
  const trials = Object.entries(COMMANDS).flatMap(([shape, names]) => {
    const args = (shape.match(/\S+/g) ?? []).map((arg) => (arg === 'K' ? key : arg));
    return names.split(' ').map(async (name) => {
      const reason = await redis.call(name, ...args).then(() => '', reasonOf);
      return /^NOPERM|unknown command/.test(reason) ? [name] : [];
    });
  });
  const denied = (await Promise.all(trials)).flat();
  await redis.del(key);
  if (denied.length > 0) throw new Error(`NOPERM the farm needs the commands ${denied.sort().join(', ')}`);
}

/** Null if the server drops no keys when it is full, or does not say. */
export async function evictionWarning(redis: Redis): Promise<string | null> {
  const info = await redis.info('memory').catch(() => '');
  const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1] ?? 'noeviction';
  if (policy === 'noeviction' || /^maxmemory:0\s/m.test(info)) return null;
  return `drops keys when it is full (maxmemory-policy ${policy}), and a task that it drops runs again. Set the policy to noeviction`;
}

/** The way out of an error of the server's or the network's, or null if it is not known. */
export function adviceFor(reason: string): string | null {
  if (/^NOPERM|user executing the script|ACL failure/.test(reason)) return `Give this user the rules "${ACCESS_RULES}"`;
  if (/\bOOM\b/.test(reason)) return 'It is full: free some of its memory, or raise its maxmemory';
  if (/CLUSTERDOWN|CROSSSLOT|^MOVED|cluster mode/.test(reason))
    return 'It is a node of a cluster, and the farm needs a single server';
  if (/READONLY/.test(reason)) return 'It is a read-only replica: name its primary instead';
  if (/MISCONF/.test(reason))
    return 'It cannot save to its disk: mend that, or turn saving off, which the farm does not need';
  if (/LOADING/.test(reason)) return 'Wait until it has loaded its data';
  return null;
}
