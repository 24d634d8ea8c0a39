import { isAscii } from 'node:buffer';
import fc from 'fast-check';
import { simpleParser } from 'mailparser';
import MailComposer from 'nodemailer/lib/mail-composer';
import { describe, expect, it } from 'vitest';
import { Part, parseMessage } from '../../src/exports/mime.js';
import { binary, fixtureMails, written } from './mails.js';

const RUNS = { seed: 2045, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) };
const pieces = (...choices) => fc.array(fc.oneof(...choices), { maxLength: 30 }).map((found) => found.join(''));
const character = fc.string({ unit: 'grapheme', maxLength: 3 });
const awkward = fc.constantFrom(' ', '"', '\\', ';', '=?utf-8?q?a?=', '%41', 'a'.repeat(90), '(', ',', '<');

const line = pieces(character, awkward, fc.string());
const name = line.map((text) => `a${text}z`);
const text = pieces(character, awkward, fc.constantFrom('\r\n', '\r\n--b', '\r\n.', '\t', '=', 'x'.repeat(1000)));
const data = fc.uint8Array({ maxLength: 200 });
const transport = fc.constantFrom('7bit', '8bit', 'binary');

const file = fc.record({ content: data, filename: name });
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.record({ content: text.map((body) => `>${body}`), headers: fc.record({ Subject: line }) }),
    file,
    fc.record({
      children: fc.array(tie('tree'), { minLength: 1, maxLength: 3 }),
      parameters: fc.constantFrom({}, { boundary: 'b' }),
    }),
    fc.record({ type: fc.constantFrom('message/rfc822', 'message/global'), children: fc.tuple(tie('tree')) }),
  ),
}));
const build = (fields) => Part.create({ ...fields, children: fields.children?.map(build) });

const contents = (root) =>
  [...root].map((part) => [
    part.id,
    part.type,
    part.filename,
    part.header('subject'),
    part.children.length > 0 ? null : Buffer.from(part.bytes()).toString('hex'),
  ]);

/** Lines that MIME gives a meaning, in any order. */
const soup = fc
  .array(
    fc.tuple(
      fc.constantFrom(
        ...['a', 'b'].flatMap((one) => [`--${one}`, `--${one}--`, `Content-Type: multipart/mixed; boundary=${one}`]),
        ...['', '', '', 'text', 'caf\xe9', ' folded', 'Subject: x', 'Content-Type: message/rfc822'],
      ),
      fc.constantFrom('\r\n', '\r\n', '\n'),
    ),
    { maxLength: 30, size: 'max' },
  )
  .map((found) => `Content-Type: multipart/mixed; boundary=a\r\n\r\n--a\r\n${found.flat().join('')}`);

describe('round trips', () => {
  it('a built tree reads back the same from every transport', () => {
    const property = fc.property(tree, transport, (fields, chosen) => {
      const part = build(fields);
      const bytes = Buffer.from(part.toBytes({ transport: chosen }));
      expect(contents(parseMessage(bytes))).toEqual(contents(part));
      if (chosen === '7bit') expect(isAscii(bytes)).toBe(true);
      if (chosen !== 'binary') expect(bytes.toString('latin1')).not.toMatch(/\0|\r(?!\n)|(?<!\r)\n|^.{999}/m);
    });
    fc.assert(property, RUNS);
  });

  it('a mail keeps its contents when it is narrowed to 7bit, and its structure in JSON', () => {
    const property = fc.property(tree, (fields) => {
      const wide = parseMessage(build(fields).toBytes({ transport: 'binary' }));
      const narrow = wide.toBytes({ transport: '7bit' });
      expect(isAscii(narrow)).toBe(true);
      expect(contents(parseMessage(narrow))).toEqual(contents(wide));
      expect(Part.fromJSON(JSON.parse(JSON.stringify(wide))).toJSON()).toEqual(wide.toJSON());
    });
    fc.assert(property, RUNS);
  });

  it('any mail, however broken, comes out byte for byte', () => {
    fc.assert(
      fc.property(soup, (mail) => void expect(written(parseMessage(binary(mail)))).toBe(mail)),
      RUNS,
    );
  });

  it('an edit of any mail reads back as the edited tree', () => {
    const property = fc.property(soup, file, fc.nat(), fc.nat(2), (mail, fields, place, action) => {
      const root = parseMessage(binary(mail));
      const parents = [...root].filter(({ type, children }) => type === 'multipart/mixed' && children.length > 1);
      fc.pre(parents.length > 0);
      const { id, children } = parents[place % parents.length];
      const index = place % children.length;
      const edited = [
        () => root.add(build(fields), { to: id, index: place % (children.length + 1) }),
        () => root.replace(children[index].id, build(fields)),
        () => root.remove(children[index].id),
      ][action]();
      expect(contents(parseMessage(edited.toBytes()))).toEqual(contents(edited));
    });
    fc.assert(property, RUNS);
  });
});

describe('mailparser agrees', () => {
  const filesIn = (root) =>
    [...root.leaves()]
      .filter((part) => !/^text\/(?:plain|html)/.test(part.type))
      .map((part) => [part.filename, Buffer.from(part.bytes())]);
  const filesOf = ({ attachments }) => attachments.map(({ filename, content }) => [filename ?? null, content]);
  const word = pieces(
    character.filter((one) => !/\s/.test(one)),
    fc.constantFrom('a b', ',', '"', ';'),
  ).map((found) => `a${found}z`);
  const mail = fc.record({
    subject: word,
    sender: word,
    body: text,
    files: fc.array(fc.record({ content: data, filename: word }), { maxLength: 3 }),
  });

  it('on the mail that is written here', async () => {
    const property = fc.asyncProperty(
      mail,
      fc.constantFrom('7bit', '8bit'),
      async ({ subject, sender, body, files }, chosen) => {
        const headers = { Subject: subject, From: [{ address: 'ada@example.com', name: sender }] };
        const part = Part.create({ headers, children: [{ content: `>${body}<` }, ...files].map(build) });
        const parsed = await simpleParser(Buffer.from(part.toBytes({ transport: chosen })));
        expect([parsed.subject, parsed.text, filesOf(parsed)]).toEqual([
          subject,
          `>${body}<`.replaceAll('\r', ''),
          filesIn(part),
        ]);
        expect(parsed.from.value).toEqual(headers.From);
      },
    );
    await fc.assert(property, RUNS);
  });

  it('on the mail that nodemailer writes', async () => {
    const property = fc.asyncProperty(mail, async ({ subject, sender, body, files }) => {
      const attachments = files.map(({ filename, content }) => ({
        filename,
        content: Buffer.from(content),
        contentType: 'image/png',
      }));
      const from = { name: sender, address: 'ada@example.com' };
      const bytes = await new MailComposer({ subject, from, text: `>${body}<`, attachments }).compile().build();
      const [root, parsed] = [parseMessage(bytes), await simpleParser(bytes)];
      expect([
        root.header('subject'),
        root.addresses('from'),
        root.body().text().replaceAll('\r', ''),
        filesIn(root),
      ]).toEqual([parsed.subject, parsed.from.value, parsed.text, filesOf(parsed)]);
    });
    await fc.assert(property, RUNS);
  });

  it.each(fixtureMails())('on %s', async (_, bytes) => {
    const parsed = await simpleParser(bytes);
    expect(filesIn(parseMessage(bytes))).toEqual(filesOf(parsed));
    expect(filesIn(parseMessage(parsed))).toEqual(filesOf(parsed));
  });
});
