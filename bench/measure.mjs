import { deepStrictEqual } from 'node:assert';

const WARM_UP_ROUNDS = 3;
const ROUNDS = 15;
const TURN_MILLISECONDS = 150;

export function percentile(values, share) {
  return values.toSorted((one, other) => one - other)[Math.floor(share * values.length)];
}

export async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/**
 * Gives each contender a turn in every round, so that all meet the same noise. A turn gives its milliseconds, and the
 * result has each contender's median.
 */
export async function interleave(turns, { rounds = ROUNDS, warmUp = WARM_UP_ROUNDS } = {}) {
  const samples = Object.entries(turns).map(([name, turn]) => ({ name, turn, times: [] }));
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const { turn, times } of round % 2 ? samples.toReversed() : samples) times.push(await turn(round));
  }
  return Object.fromEntries(samples.map(({ name, times }) => [name, percentile(times.slice(warmUp), 0.5)]));
}

/** Checks that all contenders give the same answers as the first, then finds the milliseconds that each needs for one. */
export async function race(contenders, inputs) {
  const [[firstName, first], ...others] = Object.entries(contenders);
  for (const [index, input] of inputs.entries()) {
    const expected = await first(input);
    for (const [name, answer] of others) {
      deepStrictEqual(await answer(input), expected, `${name} and ${firstName} disagree on input ${index}.`);
    }
  }
  const turns = Object.entries(contenders).map(([name, answer]) => [name, turnOf(answer, inputs)]);
  return interleave(Object.fromEntries(turns));
}

/** Each turn goes on through the inputs where the last one stopped. */
function turnOf(answer, inputs) {
  let next = 0;
  return async () => {
    const [start, first] = [performance.now(), next];
    while (performance.now() - start < TURN_MILLISECONDS) await answer(inputs[next++ % inputs.length]);
    return (performance.now() - start) / (next - first);
  };
}
