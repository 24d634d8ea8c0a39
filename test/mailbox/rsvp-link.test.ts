import { describe, expect, it } from 'vitest';
import { invitationOf, toTime } from '../../src/itip/index.js';
import { readLink } from '../../src/mailbox/index.js';
import { BEN, MIRA, mailboxOf, OSKAR, organizing, request, sentBy, UID, ZOE } from './office.js';

const rsvp = { url: 'https://book.example.org/rsvp', secret: 'a secret that is long enough' };

async function withLinks(fields) {
  const links = [];
  const oskar = await organizing(fields, { rsvp, shapeMail: (mail) => void links.push(mail.links) });
  const tokenOf = (index) => links.at(index).page.slice(rsvp.url.length + 1);
  return { oskar, links, tokenOf, linkOf: (index) => readLink(tokenOf(index), rsvp.secret) };
}

describe('RSVP links', () => {
  it("are each guest's own, and say for whom and what", async () => {
    const { links, linkOf } = await withLinks({
      attendees: [{ address: MIRA, language: 'de', zone: 'Asia/Tokyo' }, BEN],
    });
    expect(links[0].decline).toBe(`${links[0].page}?answer=decline`);
    expect(await linkOf(0)).toMatchObject({
      mailbox: OSKAR,
      uid: UID,
      attendee: MIRA,
      occurrence: null,
      language: 'de',
      zone: 'Asia/Tokyo',
    });
    expect(await linkOf(1)).toMatchObject({ attendee: BEN, language: 'en', zone: 'Europe/Berlin' });
  });

  it('stand in the text and the HTML of one mail to each guest, and never in its calendar', async () => {
    const sent = await sentBy(await organizing({}, { rsvp }));
    expect(sent.map(({ to }) => to)).toEqual([[MIRA], [BEN]]);
    for (const { root, to } of sent) {
      const tokensIn = (part) => [
        ...new Set(
          part
            .text()
            .replace(/\r\n /g, '')
            .match(/(?<=\/rsvp\/)[\w.-]+/g),
        ),
      ];
      const [text, html, ...calendars] = [...root.leaves()].map(tokensIn);
      expect([text.length, html, calendars]).toEqual([1, text, [[], []]]);
      expect((await readLink(text[0], rsvp.secret)).attendee).toBe(to[0]);
    }
  });

  it('count under no other secret, and with no character changed', async () => {
    const token = (await withLinks()).tokenOf(0);
    expect(await readLink(token, `${rsvp.secret}!`)).toBeNull();
    for (const index of token.split('').keys()) {
      const changed = token.slice(0, index) + (token[index] === 'A' ? 'B' : 'A') + token.slice(index + 1);
      expect(await readLink(changed, rsvp.secret)).toBeNull();
    }
  });

  it.each([
    ['FREQ=WEEKLY;COUNT=4', '2027-03-2'],
    ['FREQ=WEEKLY', '2028-03-0'],
  ])('of %s expire a month after its end, or after its first year', async (rule, day) => {
    const { expires } = await (await withLinks({ rule })).linkOf(0);
    expect(new Date(expires * 1000).toISOString()).toContain(day);
  });

  it('have a mark that changes with the times and with nothing else', async () => {
    const { oskar, linkOf } = await withLinks({ rule: 'FREQ=DAILY;BYDAY=TU,TH' });
    const { times } = await linkOf(0);
    const current = async (occurrence = null) => {
      const { state, owner } = await oskar.stateOf(UID);
      return invitationOf(state, MIRA, occurrence && toTime(occurrence), owner).times;
    };
    await oskar.recordAnswer(UID, MIRA, 'decline', { occurrence: '2027-02-04' });
    await oskar.update(UID, { location: 'Room 4' }, { occurrence: '2027-02-09' });
    await oskar.update(UID, { summary: 'Other', attendees: [MIRA, ZOE] });
    expect(await current()).toBe(times);
    await oskar.update(UID, { start: '2027-02-09T11:00' }, { occurrence: '2027-02-09' });
    expect(await current()).not.toBe(times);
    const single = await linkOf(-1);
    expect(single.occurrence).toBe('2027-02-09T10:00:00+01:00');
    expect(await current(single.occurrence)).toBe(single.times);
  });

  it('are not in a cancellation, nor for someone who is not asked to answer', async () => {
    const { oskar, links } = await withLinks({ attendees: [{ address: MIRA, role: 'NON-PARTICIPANT' }, BEN] });
    await oskar.cancel(UID);
    expect(links.map(Boolean)).toEqual([false, true, false, false]);
  });

  it("are not in another's invitation that the owner passes on", async () => {
    const mira = mailboxOf(MIRA, { rsvp });
    await mira.process(request());
    await mira.delegate(UID, BEN);
    const texts = (await sentBy(mira)).map(({ root }) => root.body('text/plain').text());
    expect(texts.map((text) => text.includes(rsvp.url))).toEqual([false, false]);
  });

  it.each([
    { secret: 'short' },
    { secret: undefined },
    { url: '/rsvp' },
    { url: 'https://example.org/?a=b' },
    { days: 3 },
  ])('refuse the setting %j', (wrong) =>
    expect(() => mailboxOf(OSKAR, { rsvp: { ...rsvp, ...wrong } })).toThrow(/rsvp/),
  );
});
