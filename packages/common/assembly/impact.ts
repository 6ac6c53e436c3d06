// An impact is one byte that bounds a posting's BM25. A term adds w * (k1 + 1) / (1 + K / tf) to a version's score, so
// the bound needs a floor under K / tf, kept on a logarithmic scale. Lower impacts allow higher scores.
import { B, IMPACT_OF_ONE, IMPACT_STEPS_PER_DOUBLING, K1, RATIO_SCALE } from '../src/format/constants';
import { allocateFloats, Floats } from './lists';

export const IMPACTS = 256;
/** Bounds are raised by this factor, so that rounding never puts a sum of bounds below the true score. */
export const BOUND_MARGIN = 1 + 1e-9;

function floorOf(impact: i32): f64 {
  return impact === 0 ? 0 : Math.pow(2, ((impact - IMPACT_OF_ONE) as f64) / IMPACT_STEPS_PER_DOUBLING);
}

function tableOf(valueOf: (impact: i32) => f64): Floats {
  const table = allocateFloats(IMPACTS);
  for (let impact = 0; impact < IMPACTS; impact++) table[impact] = valueOf(impact);
  return table;
}

const FLOORS = tableOf(floorOf);
const RATIOS = tableOf((impact) => BOUND_MARGIN / FLOORS[impact]);

/** A length over a frequency, in fixed point. Most frequencies are 1, which spares a slow division. */
export function scaledRatio(length: i64, frequency: i64): i32 {
  const scaled = length * RATIO_SCALE;
  return min(frequency === 1 ? scaled : scaled / frequency, i32.MAX_VALUE) as i32;
}

export function impactOf(maxFrequency: i32, scaledMinRatio: i32, averageLength: f64): i32 {
  const floor = K1 * ((1 - B) / (maxFrequency as f64) + (B * (scaledMinRatio as f64)) / RATIO_SCALE / averageLength);
  let impact = 0;
  for (let step = IMPACTS / 2; step > 0; step >>= 1) impact += select(step, 0, FLOORS[impact + step] <= floor);
  return impact;
}

/** The most that tf / K can be, by the average length that the impact was made with. */
export function highestRatio(impact: i32): f64 {
  return RATIOS[impact];
}

/** The highest frequency that an impact allows in a state whose K, by that same average, is `norm`. */
export function highestFrequency(impact: i32, norm: f64): f64 {
  return Math.floor(norm * highestRatio(impact));
}

/**
 * The most that a term of weight 1 can add. `growth` is the average length that the score uses, over the one that the
 * ratio goes by: a longer average lowers K by at most that factor, and a shorter one only raises it.
 */
export function boundOfRatio(ratio: f64, growth: f64): f64 {
  return ((K1 + 1) / (1 + 1 / (ratio * max(1.0, growth)))) * BOUND_MARGIN;
}

export function boundOf(impact: i32, growth: f64): f64 {
  return boundOfRatio(highestRatio(impact), growth);
}
