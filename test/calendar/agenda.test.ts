import { describe, expect, it } from 'vitest';
import { agenda } from '../../src/calendar/index.js';
import { listing, seriesOf, WEEKLY, windowOf } from './calendars.js';

const review = seriesOf(`${WEEKLY}|SUMMARY:review`);
const lunch = seriesOf('UID:lunch|DTSTART:20270201T120000|RRULE:FREQ=DAILY|SUMMARY:lunch');
const holiday = seriesOf('UID:holiday|DTSTART;VALUE=DATE:20270202|SUMMARY:holiday');
const week = windowOf('2027-02-01', '2027-02-08');

describe('an agenda', () => {
  it('merges calendars by start, up to a limit, even if they are endless', async () => {
    const found = await agenda([[review], [lunch, holiday]], { limit: 4, zone: 'Europe/Berlin' });
    expect(listing(found)).toEqual(['02-01T12:00 lunch', '02-02 holiday', '02-02T10:00 review', '02-02T12:00 lunch']);
    expect(await agenda([[lunch]], { limit: 0 })).toEqual([]);
  });

  it('breaks ties by end, then by UID', async () => {
    const at = (uid: string, length: string) => seriesOf(`UID:${uid}|DTSTART:20270202T100000Z|DURATION:${length}`);
    const found = await agenda([[at('a', 'PT2H'), at('c', 'PT1H'), at('b', 'PT1H')]], { limit: 2 });
    expect(found.map(({ uid }) => uid)).toEqual(['b', 'c']);
  });

  it('asks a source once, for the window', async () => {
    const asked = [];
    const source = {
      async *overlapping(from, to) {
        asked.push([from, to]);
        yield review;
      },
    };
    expect(listing(await agenda([source, { overlapping: () => [holiday] }], week))).toHaveLength(2);
    expect(asked).toEqual([[week.from, week.to]]);
  });

  it('takes anything that has occurrences, and passes on its errors', async () => {
    const own = {
      occurrences: (window) => Array.from(review.occurrences(window), (one) => ({ ...one, summary: 'own' })),
    };
    expect(listing(await agenda([[own]], week))).toEqual(['02-02T10:00 own']);
    const broken = { occurrences: () => JSON.parse('{') };
    await expect(agenda([[broken]], { onNotice() {} })).rejects.toThrow(SyntaxError);
  });

  it('names a wrong argument', async () => {
    await expect(agenda([[review]], { limit: -1 })).rejects.toThrow(/"limit" must be a whole number/);
    await expect(agenda([review], week)).rejects.toThrow(/A source is a list of series/);
    await expect(agenda([[review]], { zone: 'Mars' })).rejects.toThrow(/"Mars" is not a known time zone/);
  });
});

describe('a hostile series', () => {
  const hostile = (uid: string, rules: string) => seriesOf(`UID:${uid}|DTSTART@20270101T000000|${rules}`);
  const flood = hostile('flood', 'RRULE:FREQ=SECONDLY');

  async function withNotices(list, options = {}) {
    const notices = [];
    const found = await agenda([list], { ...week, ...options, onNotice: (notice) => notices.push(notice) });
    return { notices, count: (uid: string) => found.filter((occurrence) => occurrence.uid === uid).length };
  }

  it('is cut short and reported, and the rest stays whole', async () => {
    const { notices, count } = await withNotices([flood, review, lunch]);
    expect([count('flood'), count('review'), count('lunch')]).toEqual([100, 1, 7]);
    expect(notices).toMatchObject([{ code: 'series-cut-short', uid: 'flood' }]);
    expect(notices[0].message).toContain('Nothing of it is shown after 2027-02-01T01:01:39+01:00');
  });

  it('is named in the error if nobody listens for notices', async () => {
    await expect(agenda([[review, flood]], week)).rejects.toMatchObject({
      limit: 'occurrences',
      message: expect.stringContaining('The series "flood" has too many occurrences'),
    });
  });

  it('is left out and reported if it only burns work', async () => {
    const burner = hostile('burner', 'RRULE:FREQ=SECONDLY|EXRULE:FREQ=SECONDLY');
    const { notices, count } = await withNotices([burner, lunch], { limits: { work: 20_000 } });
    expect([count('burner'), count('lunch')]).toEqual([0, 7]);
    expect(notices.map(({ message }) => message)).toEqual([
      expect.stringMatching(/"burner" takes too much work.*left out/),
    ]);
  });

  it('costs nothing if it never fires', async () => {
    const never = hostile('never', 'RRULE:FREQ=SECONDLY;BYMONTH=2;BYMONTHDAY=30');
    const { notices, count } = await withNotices([never, review], { to: undefined });
    expect([notices, count('never'), count('review')]).toEqual([[], 0, 5]);
  });

  it('does not gain from coming in numbers', async () => {
    const floods = Array.from({ length: 30 }, (_, index) => hostile(`flood-${index}`, 'RRULE:FREQ=SECONDLY'));
    const { notices, count } = await withNotices([...floods, lunch], { limits: { occurrences: 1000 } });
    expect([notices.length, count('lunch')]).toEqual([30, 7]);
  });

  it('is not blamed where the calendar as a whole is too large', async () => {
    await expect(withNotices([lunch, review], { limits: { occurrences: 5 } })).rejects.toThrow(/calendar has too many/);
  });
});
