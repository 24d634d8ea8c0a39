import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { Part, parseMessage, readMessage } from '../../src/exports/mime.js';
import { Notices } from '../../src/notices.js';
import { binary, leaf, lines, multipart, NESTED, outline } from './mails.js';

const texts = (mail) => [...parseMessage(mail).leaves()].map((part) => part.text());

function noticesOf(mail) {
  const notices = new Notices();
  parseMessage(mail, { notices });
  return notices.all.map(({ code }) => code);
}

describe('the tree', () => {
  const mail = parseMessage(NESTED);

  it('numbers its parts as IMAP does', () => {
    expect(outline(mail)).toEqual([
      '0 multipart/mixed',
      '1 multipart/alternative',
      '1.1 text/plain',
      '1.2 multipart/related',
      '1.2.1 text/html',
      '1.2.2 image/png',
      '2 application/pdf',
      '3 message/rfc822',
      '3.0 multipart/mixed',
      '3.1 text/plain',
      '3.2 text/csv',
    ]);
    expect(outline(parseMessage(leaf('message/rfc822', leaf('text/html', ''))))).toEqual([
      '1 message/rfc822',
      '1.1 text/html',
    ]);
  });

  it('finds every part by its id, and nothing by any other', () => {
    for (const part of mail) expect(mail.get(part.id)).toBe(part);
    for (const id of ['', '4', '1.3', '2.1', '1.', '01', '1.0', '-1', 'x']) expect(mail.get(id)).toBeNull();
    const many = parseMessage(
      multipart('mixed', 'b', ...Array(10).fill(multipart('mixed', 'c', leaf('text/plain', '')))),
    );
    expect(many.get('10.1').id).toBe('10.1');
  });

  it('gives the header and the body as written', () => {
    expect(Buffer.from(mail.get('2').rawBody).toString()).toBe('JVBE\r\nRg==');
    expect(Buffer.from(mail.get('1.1').rawHeader).toString()).toBe('Content-Type: text/plain\r\n\r\n');
    expect(mail.headers()[2]).toEqual(['Subject', 'spaced   oddly']);
  });

  it('tells attachments from the text and its images', () => {
    expect([...mail].filter((part) => part.isAttachment).map(({ id }) => id)).toEqual(['2', '3', '3.2']);
  });

  it('finds the main body, and not in an attached message or file', () => {
    expect([mail.body().id, mail.body('text/html').id]).toEqual(['1.1', '1.2.1']);
    const forward = multipart(
      'mixed',
      'b',
      leaf('text/plain; name=a.txt', 'x'),
      leaf('message/rfc822', leaf('text/plain', 'y')),
    );
    expect(parseMessage(forward).body()).toBeNull();
  });

  it('reads all that describes a part', () => {
    const part = parseMessage(
      leaf(
        'Audio/Basic; Rate="8000" (slow)',
        'abc',
        'Content-Disposition: Inline; filename=hello.au',
        'Content-Description: =?utf-8?q?Gr=C3=BC=C3=9Fe?=',
        'Content-Language: de-CH (Swiss), en',
        'Content-ID: <a@example.com>',
        'Content-Duration: 33',
      ),
    );
    expect(part.toJSON()).toEqual({
      id: '1',
      type: 'audio/basic',
      parameters: { rate: '8000' },
      disposition: 'inline',
      filename: 'hello.au',
      description: 'Grüße',
      languages: ['de-CH', 'en'],
      contentId: 'a@example.com',
      duration: 33,
      encoding: '7bit',
      size: 3,
      children: [],
    });
  });

  it('shares its memory with the input', () => {
    const input = new Uint8Array(Buffer.from(NESTED));
    for (const part of parseMessage(input)) expect(part.rawBody.buffer).toBe(input.buffer);
  });
});

describe('structure only', () => {
  const mail = parseMessage(NESTED);

  it('survives JSON', () => {
    expect(Part.fromJSON(JSON.parse(JSON.stringify(mail))).toJSON()).toEqual(mail.toJSON());
  });

  it('keeps headers and sizes, but nothing of the input', () => {
    const input = new Uint8Array(Buffer.from(NESTED));
    const structure = parseMessage(input).withoutContents();
    expect(structure.toJSON()).toEqual(mail.toJSON());
    expect(structure.header('to')).toBe('bea@example.com');
    for (const part of structure) expect(part.rawHeader.buffer).not.toBe(input.buffer);
  });

  it('says so when a content is asked for, and takes one back', () => {
    const structure = parseMessage(multipart('mixed', 'b', leaf('text/plain', 'old'))).withoutContents();
    expect(() => structure.get('1').text()).toThrow(/left out/);
    expect(() => structure.toBytes()).toThrow(/left out/);
    expect(texts(structure.replace('1', structure.get('1').with({ content: 'new' })).toBytes())).toEqual(['new']);
  });

  it('refuses JSON that is no structure', () => {
    for (const json of [null, {}, { type: 'text/plain', children: [] }]) {
      expect(() => Part.fromJSON(json)).toThrow(/not the structure/);
    }
  });
});

describe('multiparts', () => {
  const two = multipart('mixed', 'b', leaf('text/plain', 'one'), leaf('text/plain', 'two'));

  it.each([
    ['LF alone', two.replaceAll('\r', ''), []],
    ['CR alone', two.replaceAll('\n', ''), ['mail-with-cr']],
    ['UTF-16', Buffer.from(`\ufeff${two}`, 'utf16le'), ['mail-in-utf-16']],
    ['a byte order mark', `\ufeff${two}`, []],
    ['an mbox line', `From ada@example.com Mon Jan  4 14:02:09 2027\n${two}`, []],
    ['blanks after a delimiter', two.replaceAll('--b\r', '--b \t\r'), []],
    ['a delimiter written twice', two.replace('--b\r\n', '--b\r\n--b\r\n'), []],
    ['no closing delimiter', two.replace('\r\n--b--', ''), ['unclosed-multipart']],
    ['no boundary parameter', two.replace('; boundary="b"', ''), ['boundary-guessed']],
    ['a parameter that lost its indent', two.replace('; boundary', ';\r\nboundary'), []],
    ['no empty line after a header', two.replace('plain\r\n\r\n', 'plain\r\n'), ['missing-empty-line']],
  ])('are read with %s', (_, mail, notices) => {
    expect(texts(mail)).toEqual(['one', 'two']);
    expect(noticesOf(mail)).toEqual(notices);
  });

  it('do not end at a line that only starts with the boundary', () => {
    expect(texts(multipart('mixed', 'b', multipart('mixed', 'b-2', leaf('text/plain', '--b3\r\n--b--x'))))).toEqual([
      '--b3\r\n--b--x',
    ]);
  });

  it('end with their parent where they are not closed', () => {
    expect(texts(multipart('mixed', 'a', two.replace('\r\n--b--', ''), leaf('text/plain', 'three')))).toEqual([
      'one',
      'two',
      'three',
    ]);
  });

  it('are a leaf where the boundary never occurs', () => {
    const mail = leaf('multipart/mixed; boundary=b', 'just text');
    expect([texts(mail), noticesOf(mail)]).toEqual([['just text'], ['empty-multipart']]);
  });

  it('hold messages by default in a digest', () => {
    const digest = parseMessage(multipart('digest', 'b', lines('', 'Subject: First', '', 'one')));
    expect([digest.get('1').type, digest.get('1.1').header('subject')]).toEqual(['message/rfc822', 'First']);
  });

  it('give the signed bytes exactly', () => {
    const content = leaf('text/plain', 'signed \r\n');
    const signed = parseMessage(multipart('signed', 'b', content, leaf('application/pgp-signature; name=a.asc', 'x')));
    expect(Buffer.from(signed.get('1').toBytes()).toString()).toBe(content);
    expect(signed.get('2').isAttachment).toBe(false);
  });

  it('open the message in a report, also in base64', () => {
    const returned = leaf('message/rfc822', btoa(two), 'Content-Transfer-Encoding: base64');
    const report = multipart('report', 'r', leaf('message/delivery-status', 'Action: failed'), returned);
    expect(texts(report)).toEqual(['Action: failed', 'one', 'two']);
  });
});

describe('contents', () => {
  it.each([
    ['base64', 'Y2Fm\r\n w6k=', 'café'],
    ['base64', 'YQ==\r\nYg==\r\n', 'ab'],
    ['base64', 'YQ==\r\n-- \r\nA list footer', 'a'],
    ['Quoted-Printable', 'caf=c3=A9 =  \r\nau lait  \r\n1 = 1=', 'café au lait\r\n1 = 1'],
    ['8bit', 'caf\xc3\xa9', 'café'],
    ['binary', 'abc\0\r\n', 'abc\0\r\n'],
    ['x-uuencode', 'begin 644 a.txt\r\n#0V%T\r\n`\r\nend', 'Cat'],
  ])('are decoded from %s: %j', (encoding, body, text) => {
    expect(texts(binary(leaf('text/plain', body, `Content-Transfer-Encoding: ${encoding}`)))).toEqual([text]);
  });

  it('give up the files pasted in uuencode', () => {
    const [file] = parseMessage(
      lines('Subject: x', '', 'See:', 'begin 644 cat.txt', '#0V%T', '`', 'end'),
    ).uuencodedFiles();
    expect([file.filename, Buffer.from(file.content).toString()]).toEqual(['cat.txt', 'Cat']);
  });

  it.each([
    ['iso-8859-1', '\x93caf\xe9\x94 \x80', '“café” €'],
    ['iso-8859-1', 'caf\xc3\xa9', 'café'],
    ['utf-8', 'caf\xe9', 'café'],
    ['us-ascii', 'caf\xc3\xa9', 'café'],
    ['no-such-charset', 'caf\xe9', 'café'],
    ['iso-8859-15', '\xa4', '€'],
    ['koi8-r', '\xc4\xc1', 'да'],
    ['cp1251', '\xe4\xe0', 'да'],
    ['shift_jis', '\x93\xfa\x96\x7b', '日本'],
    ['iso-2022-jp', '\x1b$BF|K\\\x1b(B', '日本'],
    ['gb2312', '\xd6\xd0\x86\xb4', '中喆'],
    ['big5', '\xa4\xa4', '中'],
    ['ks_c_5601-1987', '\xc7\xd1\x8c\x63', '한똠'],
    ['x-mac-roman', '\x8e', 'é'],
    ['x-sjis', '\x93\xfa', '日'],
    ['latin2', '\xb3', 'ł'],
    ['iso-8859-8-i', '\xe0', 'א'],
    ['base64', 'abc', 'abc'],
    ['constructor', 'abc', 'abc'],
    ['utf-7', 'caf+AOk-', 'café'],
    ['utf-16', '\xfe\xff\0a\0\xe9', 'aé'],
  ])('are read in %s: %j', (charset, body, text) => {
    expect(texts(binary(leaf(`text/plain; charset=${charset}`, body)))).toEqual([text]);
  });
});

describe('header fields', () => {
  it.each([
    ['=?iso-8859-1?Q?caf=E9_au?=\r\n =?utf-8?B?IGxhaXQ=?= x', 'café au lait x'],
    ['=?utf-8?Q?caf=C3?= =?UTF-8?Q?=A9?=', 'café'],
    ['caf\xc3\xa0', 'cafà'],
    ['caf\xe9', 'café'],
  ])('are decoded: %j', (value, text) => {
    expect(parseMessage(binary(`Subject: ${value}\r\n\r\n`)).header('SUBJECT')).toBe(text);
  });

  it.each([
    ["filename*=iso-8859-1'fr'caf%E9.txt", 'café.txt'],
    ["filename*1*=%A9; filename*0*=utf-8''caf%C3; filename*2=.txt; filename=old", 'café.txt'],
    ['filename="=?utf-8?B?Y2Fmw6k=?=.txt"', 'café.txt'],
    ['filename=two words.txt', 'two words.txt'],
    ['filename="a;\\"b\\".txt"', 'a;"b".txt'],
  ])('give the file name in %s', (parameters, name) => {
    expect(parseMessage(`Content-Disposition: attachment; ${parameters}\r\n\r\n`).filename).toBe(name);
  });

  it.each([
    ['"Quill, Ada" <ada@example.com>, bea@example.com (Bea)', ['Quill, Ada|ada@example.com', 'Bea|bea@example.com']],
    ['Team: ada@example.com, bea@example.com;', ['null|ada@example.com', 'null|bea@example.com']],
    ['=?utf-8?Q?=3Cboss=40example.com=3E?= <eve@example.net>', ['<boss@example.com>|eve@example.net']],
    ['Ada <ada@example.com> <eve@example.net>', ['Ada|ada@example.com', 'null|eve@example.net']],
    ['undisclosed-recipients:;', []],
  ])('give the mailboxes in %s', (value, expected) => {
    const found = parseMessage(`To: ${value}\r\n\r\n`).addresses('to');
    expect(found.map(({ name, address }) => `${name}|${address}`)).toEqual(expected);
  });
});

describe('input', () => {
  it('may be a stream of any chunks', async () => {
    const mail = await readMessage(Readable.from([...Buffer.from(NESTED)].map((byte) => Uint8Array.of(byte))));
    expect(Buffer.from(mail.toBytes()).toString()).toBe(NESTED);
  });

  it('of another kind is refused with the way out', async () => {
    expect(() => parseMessage(Readable.from([]))).toThrow(/readMessage/);
    expect(() => parseMessage(undefined)).toThrow(/bytes, a string/);
    await expect(readMessage(Buffer.from(NESTED))).rejects.toThrow(/parseMessage/);
  });
});
