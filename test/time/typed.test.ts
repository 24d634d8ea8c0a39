import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ImipError } from '../../src/errors.js';
import { parseSpan, parseTypedTime, ZonedTime } from '../../src/time/index.js';

/** Wednesday 3 February 2027, 00:30 in Berlin, while it is still Tuesday in UTC. */
const context = { zone: 'Europe/Berlin', now: new Date('2027-02-02T23:30Z') };

describe('a typed time', () => {
  it.each([
    [
      '2027-02-02',
      ['2027-02-02', '20270202', '2 Feb 2027', 'Feb 2nd, 2027', 'Tue, 2 Feb 2027', '2027/2/2', '02/02/2027'],
    ],
    [
      '2027-03-25',
      ['25/03/2027', '3/25/2027', '25.3.2027', '25 March', '25-Mar-2027', '25. März 2027', '2027年3月25日'],
    ],
    ['2027-03-02', ['02.03.2027', '2 de marzo de 2027']],
    ['2028-02-29', ['29 feb']],
    ['2027-02-03', ['today', 'wednesday', 'this wed']],
    ['2027-02-10', ['next wednesday', 'in a week', 'in 7 days']],
    ['2027-01-29', ['last friday', 'five days ago']],
    [
      '2027-02-05T15:00:00+01:00',
      ['friday 3pm', '3 p.m. on Friday', 'Fri at 15:00', '5 Feb 2027, 3.00pm', '2027-02-05 15:00'],
    ],
    ['2027-02-03T00:00:00+01:00', ['12am', 'midnight', '0:00']],
    ['2027-02-04T12:00:00+01:00', ['tomorrow noon', 'tomorrow 12:00 PM']],
    ['2027-02-05T10:00:00+09:00', ['friday 10:00 Asia/Tokyo', '2027-02-05T10:00+09:00', '5 feb 10am UTC+9']],
    ['2027-02-03T00:30:00+01:00', ['now']],
  ])('can name %s', (expected, texts) => {
    expect(texts.map((text) => `${parseTypedTime(text, context)}`)).toEqual(texts.map(() => expected));
  });

  it.each([
    ['02/03/2027', /ambiguous.*2027-03-02 if the day comes first, or 2027-02-03 if the month does/],
    ['02/03/2027 10:00', /ambiguous/],
    ['2/3', /ambiguous/],
    ['25/03/27', /year in full/],
    ['30 Feb 2027', /day that does not exist/],
    ['0000-02-30', /day that does not exist/],
    ['Wed 2 Feb 2027', /another weekday/],
    ['friday 13pm', /time of day that does not exist/],
    ['10:00 Atlantis', /not a date or time/],
    ['', /not a date or time/],
  ])('is refused as "%s", with the reason', (text, reason) => {
    expect(() => parseTypedTime(text, context)).toThrow(reason);
  });
});

describe('a named span', () => {
  function spell(text: string, zone = context.zone) {
    const { from, to } = parseSpan(text, { ...context, zone });
    return [from, to]
      .map((date) => `${ZonedTime.fromInstant(date, zone)}`.slice(0, 16).replace('T00:00', ''))
      .join(' ');
  }

  it.each([
    ['today', '2027-02-03 2027-02-04'],
    ['Friday', '2027-02-05 2027-02-06'],
    ['28 March', '2027-03-28 2027-03-29'],
    ['tomorrow morning', '2027-02-04T06:00 2027-02-04T12:00'],
    ['this evening', '2027-02-03T18:00 2027-02-04'],
    ['tonight', '2027-02-03T18:00 2027-02-04T06:00'],
    ['this week', '2027-02-01 2027-02-08'],
    ['next week', '2027-02-08 2027-02-15'],
    ['this weekend', '2027-02-06 2027-02-08'],
    ['last weekend', '2027-01-30 2027-02-01'],
    ['next fortnight', '2027-02-08 2027-02-22'],
    ['last fortnight', '2027-01-18 2027-02-01'],
    ['last quarter', '2026-10-01 2027-01-01'],
    ['next year', '2028-01-01 2029-01-01'],
    ['march', '2027-03-01 2027-04-01'],
    ['february', '2027-02-01 2027-03-01'],
    ['next february', '2028-02-01 2028-03-01'],
    ['last december', '2026-12-01 2027-01-01'],
    ['may 2030', '2030-05-01 2030-06-01'],
    ['2027-12', '2027-12-01 2028-01-01'],
    ['winter', '2026-12-01 2027-03-01'],
    ['next summer', '2027-06-01 2027-09-01'],
    ['next 10 days', '2027-02-03 2027-02-13'],
    ['the last two days', '2027-02-02 2027-02-04'],
    ['monday to friday', '2027-02-08 2027-02-13'],
    ['tomorrow..next week', '2027-02-04 2027-02-15'],
    ['from friday 9am until 5pm', '2027-02-05T09:00 2027-02-05T17:00'],
  ])('reads %s', (text, expected) => {
    expect(spell(text)).toBe(expected);
  });

  it('has summer in December south of the equator', () => {
    expect(spell('next summer', 'Australia/Sydney')).toBe('2027-12-01 2028-03-01');
  });

  it.each([
    ['some time', /not a span of time/],
    ['next march 2027', /not a span of time/],
    ['02/03/2027', /ambiguous/],
    ['2028 to 2027', /does not end after it starts/],
  ])('is refused as "%s"', (text, reason) => {
    expect(() => parseSpan(text, context)).toThrow(reason);
  });
});

it('gives a result or an invalid-data error for any words', () => {
  const words = 'next last in ago to 0 0000 31 999 9999 feb years day friday night 24:00 3pm 1/2 - .. utc'.split(' ');
  const texts = fc
    .array(fc.oneof(fc.constantFrom(...words), fc.string()), { maxLength: 5 })
    .map((list) => list.join(' '));
  const property = fc.property(texts, fc.constantFrom(parseSpan, parseTypedTime), (text, parse) => {
    try {
      return !/null|NaN/.test(JSON.stringify(parse(text, context)));
    } catch (error) {
      return error instanceof ImipError && error.code === 'invalid-data';
    }
  });
  fc.assert(property, { seed: 5545, numRuns: 2000 });
});
