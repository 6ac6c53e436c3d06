/** WebAssembly has no instruction that reverses bytes, and a shuffle is far shorter than the shifts and masks of `bswap`. */
export class BigEndian {
  @inline
  static load(address: usize): u64 {
    return i64x2.extract_lane(BigEndian.reverse(v128.load64_zero(address)), 0);
  }

  @inline
  static store(address: usize, value: u64): void {
    v128.store64_lane(address, BigEndian.reverse(i64x2.splat(value)), 0);
  }

  @inline
  private static reverse(lanes: v128): v128 {
    return i8x16.shuffle(lanes, lanes, 7, 6, 5, 4, 3, 2, 1, 0, 7, 6, 5, 4, 3, 2, 1, 0);
  }
}
