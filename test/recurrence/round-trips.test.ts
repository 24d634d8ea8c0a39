import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  formatVCalendarRule,
  fromHordeHash,
  fromHordeJson,
  fromKolab,
  parseVCalendarRule,
  Recurrence,
  Rule,
  toHordeHash,
  toHordeJson,
  toKolab,
} from '../../src/recurrence/index.js';
import { recurrences, rulesWithStarts, seeded, simpleRulesWithStarts } from './arbitraries.js';
import { take, texts } from './support.js';

const sent = (value) => JSON.parse(JSON.stringify(value));

describe('the notations that hold everything', () => {
  it('give back any rule', () => {
    fc.assert(
      fc.property(rulesWithStarts, ({ rule }) => {
        expect(Rule.parse(String(rule))).toEqual(rule);
        expect(Rule.fromJSON(sent(rule))).toEqual(rule);
      }),
      seeded(300),
    );
  });

  it('give back any recurrence set', () => {
    fc.assert(
      fc.property(recurrences, (recurrence) => {
        const [fromText, fromJson] = [Recurrence.parse(String(recurrence)), Recurrence.fromJSON(sent(recurrence))];
        expect(texts(fromText, 50)).toEqual(texts(recurrence, 50));
        expect(String(fromText)).toBe(String(recurrence));
        expect(texts(fromJson, 50)).toEqual(texts(recurrence, 50));
        expect(sent(fromJson)).toEqual(sent(recurrence));
      }),
      seeded(300),
    );
  });
});

const OLDER = {
  'vCalendar 1.0': (recurrence) => {
    const { start, rules } = recurrence;
    return recurrence.with({ rules: [parseVCalendarRule(formatVCalendarRule(rules[0], start), start)] });
  },
  "Kolab's hash": (recurrence) => fromKolab(sent(toKolab(recurrence)), recurrence.start),
  "Horde's hash": (recurrence) => fromHordeHash(sent(toHordeHash(recurrence))),
  "Horde's JSON": (recurrence) => fromHordeJson(sent(toHordeJson(recurrence)), recurrence.start),
};

describe.each(Object.entries(OLDER))('%s', (_, thereAndBack) => {
  it('gives back the same occurrences and completions, or refuses', () => {
    let held = 0;
    fc.assert(
      fc.property(simpleRulesWithStarts, fc.nat(1), ({ start, rule }, skipped) => {
        const drawn = new Recurrence({ start, rules: [rule] });
        const plain = drawn.with({ start: take(drawn, 2)[skipped] ?? start });
        const early = take(plain, 4);
        const recurrence = plain.with({ exceptions: early.slice(1, 2), completions: early.slice(2, 3) });
        let back = null;
        try {
          back = thereAndBack(recurrence);
        } catch (error) {
          expect(error).toMatchObject({ code: 'unsupported', message: expect.stringContaining('cannot hold') });
          return;
        }
        held++;
        expect(texts(back, 60)).toEqual(texts(recurrence, 60));
        expect(texts(back.completions)).toEqual(texts(recurrence.completions));
      }),
      seeded(500),
    );
    expect(held).toBeGreaterThan(50);
  });
});
