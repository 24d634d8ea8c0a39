// SHA-256 (FIPS 180-4) for fingerprints. Web Crypto hashes only asynchronously, and scheduling is synchronous.

const BLOCK = 64;

let constants: readonly [initial: Int32Array, rounds: Int32Array] | undefined;

/** The fractions of the first primes' square roots (§5.3.3) and cube roots (§4.2.2), in 32 bits. */
function computeConstants(): [Int32Array, Int32Array] {
  const primes: number[] = [];
  for (let number = 2; primes.length < 64; number++) if (primes.every((prime) => number % prime)) primes.push(number);
  const fractions = (root: (prime: number) => number) => Int32Array.from(primes, (prime) => root(prime) * 2 ** 32);
  return [fractions(Math.sqrt).slice(0, 8), fractions(Math.cbrt)];
}

const rotate = (word: number, bits: number) => (word >>> bits) | (word << (32 - bits));

export function sha256Digest(message: Uint8Array): Uint8Array {
  constants ??= computeConstants();
  const hash = constants[0].slice();
  const padded = new Uint8Array(Math.ceil((message.length + 9) / BLOCK) * BLOCK);
  padded.set(message);
  padded[message.length] = 0x80;
  const view = new DataView(padded.buffer);
  view.setBigUint64(padded.length - 8, BigInt(message.length * 8));
  const schedule = new Int32Array(64);
  for (let start = 0; start < padded.length; start += BLOCK) {
    for (let step = 0; step < 64; step++) {
      schedule[step] = step < 16 ? view.getInt32(start + step * 4) : scheduledWord(schedule, step);
    }
    compress(hash, schedule, constants[1]);
  }
  for (let index = 0; index < 8; index++) view.setInt32(index * 4, hash[index] ?? 0);
  return padded.slice(0, 32);
}

/** §6.2.2, step 1. */
function scheduledWord(schedule: Int32Array, step: number): number {
  const early = schedule[step - 15] ?? 0;
  const late = schedule[step - 2] ?? 0;
  const sigma0 = rotate(early, 7) ^ rotate(early, 18) ^ (early >>> 3);
  const sigma1 = rotate(late, 17) ^ rotate(late, 19) ^ (late >>> 10);
  return (sigma0 + sigma1 + (schedule[step - 7] ?? 0) + (schedule[step - 16] ?? 0)) | 0;
}

/** §6.2.2, steps 2 to 4, with the standard's letters. */
function compress(hash: Int32Array, schedule: Int32Array, rounds: Int32Array): void {
  let { 0: a = 0, 1: b = 0, 2: c = 0, 3: d = 0, 4: e = 0, 5: f = 0, 6: g = 0, 7: h = 0 } = hash;
  for (let step = 0; step < 64; step++) {
    const sum1 = rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25);
    const sum0 = rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22);
    const first = (h + sum1 + ((e & f) ^ (~e & g)) + (rounds[step] ?? 0) + (schedule[step] ?? 0)) | 0;
    const second = (sum0 + ((a & b) ^ (a & c) ^ (b & c))) | 0;
    h = g;
    g = f;
    f = e;
    e = (d + first) | 0;
    d = c;
    c = b;
    b = a;
    a = (first + second) | 0;
  }
  const words = [a, b, c, d, e, f, g, h];
  for (let index = 0; index < 8; index++) hash[index] = (hash[index] ?? 0) + (words[index] ?? 0);
}
