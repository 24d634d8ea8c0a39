import { calendarOf } from './calendars.mjs';
import { OWNER, person } from './meetings.mjs';

const ENCODERS = {
  base64: (content) => Buffer.from(content).toString('base64').replace(/.{76}/g, '$&\r\n'),
  'quoted-printable': (content) =>
    content
      .replace(/[^\r\n -<>-~]/g, (character) =>
        Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '=$&'),
      )
      .replace(/ (?=\r\n)/g, '=20')
      .replace(/.{71}[^=\r\n]{2}(?=.)/g, '$&=\r\n'),
};

function leaf(type, encoding, content, filename) {
  const disposition = filename ? `Content-Disposition: attachment; filename="${filename}"\r\n` : '';
  const header = `Content-Type: ${type}\r\n${disposition}Content-Transfer-Encoding: ${encoding}\r\n`;
  return `${header}\r\n${ENCODERS[encoding](content)}`;
}

function multipart(random, subtype, parts) {
  const boundary = `_000_${random.hex(24)}_`;
  const body = parts.map((part) => `--${boundary}\r\n${part}\r\n`).join('');
  return `Content-Type: multipart/${subtype};\r\n\tboundary="${boundary}"\r\n\r\n${body}--${boundary}--\r\n`;
}

function readable(paragraphs) {
  const html = paragraphs.map((text) => `<p style="font-family:Calibri,sans-serif;font-size:11pt">${text}</p>`);
  return [
    leaf('text/plain; charset="utf-8"', 'quoted-printable', paragraphs.join('\r\n\r\n')),
    leaf('text/html; charset="utf-8"', 'quoted-printable', `<html><body>${html.join('\r\n')}</body></html>`),
  ];
}

function attachments(random, size) {
  return size > 0 ? [leaf('application/pdf', 'base64', random.bytes(size), 'slides.pdf')] : [];
}

const word = (text) => (/[^ -~]/.test(text) ? `=?utf-8?B?${Buffer.from(text).toString('base64')}?=` : text);
const named = ({ name, address }) => `${word(name)} <${address}>`;

function mail(random, { from, to, subject, sentAt }, body) {
  const date = new Date(sentAt).toUTCString().replace('GMT', '+0000');
  const domain = from.address.split('@')[1];
  const header = [
    `Return-Path: <${from.address}>`,
    `Received: from mail.${domain} (mail.${domain} [192.0.2.${random.between(1, 254)}])`,
    `\tby mx.example.com with ESMTPS id ${random.hex(12)}; ${date}`,
    `Authentication-Results: mx.example.com; dkim=pass header.d=${domain}; dmarc=pass header.from=${domain}`,
    `DKIM-Signature: v=1; a=rsa-sha256; c=relaxed/relaxed; d=${domain}; s=mail; h=From:To:Subject:Date;`,
    `\tbh=${random.bytes(32).toString('base64')};`,
    `\tb=${ENCODERS.base64(random.bytes(256)).replaceAll('\n', '\n\t')}`,
    `From: ${named(from)}`,
    `To: ${to.map(named).join(',\r\n\t')}`,
    `Subject: ${word(subject)}`,
    `Date: ${date}`,
    `Message-ID: <${random.hex(32)}@mail.${domain}>`,
    'MIME-Version: 1.0',
  ];
  return Buffer.from(`${header.join('\r\n')}\r\n${body}`);
}

/** Outlook sends the calendar once, in base64. Google sends it inline, and again as a file. */
export function invitationMail(random, meeting, { attachmentSize = 0, calendar = calendarOf([meeting]) } = {}) {
  const { client, organizer, attendees, summary, description, location, sentAt } = meeting;
  const isGoogle = client === 'google';
  const type = `text/calendar; charset="utf-8"; method=${/METHOD:(\w+)/.exec(calendar)[1]}`;
  const alternative = multipart(random, 'alternative', [
    ...readable([summary, description, location]),
    leaf(type, isGoogle ? 'quoted-printable' : 'base64', calendar),
  ]);
  const files = [
    ...attachments(random, attachmentSize),
    ...(isGoogle ? [leaf('application/ics; name="invite.ics"', 'base64', calendar, 'invite.ics')] : []),
  ];
  const body = files.length > 0 ? multipart(random, 'mixed', [alternative, ...files]) : alternative;
  return mail(random, { from: organizer, to: attendees, subject: summary, sentAt }, body);
}

/** Text and HTML; one in five has a file of up to 60 kB. */
export function ordinaryMail(random, sentAt) {
  const paragraphs = Array.from({ length: random.between(1, 8) }, () => random.words(10, 80));
  const alternative = multipart(random, 'alternative', readable(paragraphs));
  const files = attachments(random, random.percent(20) ? random.between(1000, 60_000) : 0);
  const body = files.length > 0 ? multipart(random, 'mixed', [alternative, ...files]) : alternative;
  return mail(random, { from: person(random), to: [OWNER], subject: random.words(2, 8), sentAt }, body);
}
