import { readdirSync, readFileSync } from 'node:fs';

export const lines = (...texts) => texts.join('\r\n');
export const binary = (text) => Buffer.from(text, 'latin1');
export const written = (part, options?) => Buffer.from(part.toBytes(options)).toString('latin1');
export const outline = (root) => [...root].map((part) => `${part.id} ${part.type}`);

export const multipart = (subtype, boundary, ...parts) =>
  lines(
    `Content-Type: multipart/${subtype}; boundary="${boundary}"`,
    '',
    ...parts.flatMap((part) => [`--${boundary}`, part]),
    `--${boundary}--`,
  );

export const leaf = (type, body, ...fields) => lines(`Content-Type: ${type}`, ...fields, '', body);

export const fixtureMails = () =>
  readdirSync('fixtures/eml')
    .filter((name) => name.endsWith('.eml'))
    .map((name) => [name, readFileSync(`fixtures/eml/${name}`)]);

/** Text and HTML with an image, a file, and a forwarded mail with a file of its own. */
export const NESTED = lines(
  'From: Ada Quill <ada@example.com>',
  'To: bea@example.com',
  'Subject:   spaced   oddly',
  'MIME-Version: 1.0',
  multipart(
    'mixed',
    'outer',
    multipart(
      'alternative',
      'outer-text',
      leaf('text/plain', 'Hello'),
      multipart(
        'related',
        'related',
        leaf('text/html', '<p>Hello <img src="cid:logo@example.com"></p>'),
        leaf(
          'image/png; name=logo.png',
          'iVBORw==',
          'Content-ID: <logo@example.com>',
          'Content-Transfer-Encoding: base64',
        ),
      ),
    ),
    leaf(
      'application/pdf',
      'JVBE\r\nRg==',
      'Content-Transfer-Encoding: BASE64',
      'Content-Disposition: attachment; filename=plan.pdf',
    ),
    leaf(
      'message/rfc822',
      lines(
        'From: carl@example.org',
        multipart('mixed', 'inner', leaf('text/plain', 'Older'), leaf('text/csv', 'a,b')),
      ),
    ),
  ),
  'An epilogue.',
);
