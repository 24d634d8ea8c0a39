// Writes the charset tables from iconv-lite's data. Run it after updating that package: npm run generate:charsets
import { writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';

const HEAD = `// Made by scripts/charset-table.mjs from the mappings of the Unicode Consortium, glibc's iconv and the WHATWG, as
// gathered by iconv-lite (copyright Alexander Shtuchkin, MIT License). Do not edit.`;

/** iconv-lite's names for what is decoded by a rule or by TextDecoder. */
const COMPUTED = {
  utf8: 'utf-8',
  cesu8: 'utf-8',
  ucs2: 'utf-16le',
  utf16: 'utf-16',
  utf16be: 'utf-16be',
  utf32: 'utf-32',
  utf32le: 'utf-32le',
  utf32be: 'utf-32be',
  utf7: 'utf-7',
  utf7imap: 'utf-7-imap',
  shiftjis: 'shift_jis',
  eucjp: 'euc-jp',
  cp936: 'gb18030',
  gbk: 'gb18030',
  gb18030: 'gb18030',
  cp949: 'euc-kr',
  cp950: 'big5',
  big5hkscs: 'big5',
};

iconv.encodingExists('utf8');
const { encodings } = iconv;
const nameOf = (label) => (typeof encodings[label] === 'string' ? nameOf(encodings[label]) : label);
const isSingleByte = (name) => encodings[name].type === '_sbcs';
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const escaped = (text) => text.replace(/(?! )[\p{C}\p{Z}'\\]/gu, (one) => `\\u{${one.codePointAt(0).toString(16)}}`);
const table = (pairs) => `'\\n\\\n${pairs.map(([name, value]) => `${name}=${escaped(value)}\\n\\\n`).join('')}'`;

const codesOf = (name) => Array.from(iconv.decode(Buffer.from(range(0, 255)), name), (one) => one.charCodeAt(0));

/** See `singleByteCodes` in src/mime/charsets/single-byte.ts. */
function encodeStep(step) {
  const number = step < 0 ? -2 * step - 1 : 2 * step;
  let text = String.fromCharCode(40 + (number % 52));
  for (let rest = Math.floor(number / 52); rest > 0; rest >>= 5) text = String.fromCharCode(95 + (rest & 31)) + text;
  return text;
}

function encodeCharset(codes, modelCodes) {
  let last = 0;
  const steps = codes.map((code, byte) => {
    if (code === modelCodes[byte]) return ' ';
    if (code === 0xfffd) return '!';
    const step = code - last;
    last = code;
    return encodeStep(step);
  });
  return steps.join('').trimStart();
}

/** Tells each charset by its differences from the one before it that is most like it, beginning with Latin-1. */
function encodeCharsets(names) {
  const left = new Map(names.map((name) => [name, codesOf(name)]));
  const models = [['', range(0, 255)]];
  const lines = [];
  while (left.size > 0) {
    const choices = [...left].flatMap(([name, codes]) =>
      models.map(([model, modelCodes]) => {
        const cost = codes.filter((code, byte) => code !== modelCodes[byte] && code !== codes[byte - 1] + 1).length;
        return { name, codes, model, modelCodes, cost };
      }),
    );
    const { name, codes, model, modelCodes } = choices.reduce((best, one) => (one.cost < best.cost ? one : best));
    lines.push([name, `${model}#${encodeCharset(codes, modelCodes)}`]);
    models.push([name, codes]);
    left.delete(name);
  }
  return lines;
}

const labels = Object.keys(encodings).flatMap((label) => {
  const name = nameOf(label);
  return isSingleByte(name) ? [[label, name]] : name in COMPUTED ? [[label, COMPUTED[name]]] : [];
});
const labelsByName = [...new Set(labels.map(([, name]) => name))].sort().map((name) => [
  name,
  labels
    .flatMap(([label, meant]) => (meant === name ? [label] : []))
    .sort()
    .join(),
]);
const singleByte = Object.keys(encodings).filter((label) => nameOf(label) === label && isSingleByte(label));

writeFileSync(
  'src/mime/charsets/table.generated.ts',
  `${HEAD}

/** Each charset's labels, as their letters and digits. */
export const charsetLabels: string = ${table(labelsByName)};

/** single-byte.ts describes the encoding. */
export const singleByteCharsets: string = ${table(encodeCharsets(singleByte))};
`,
);

const rows = range(0x81, 0xfe).flatMap((lead) => {
  const cells = range(0x40, 0xfe).map((trail) => {
    const [wide, plain] = ['big5hkscs', 'cp950'].map((name) => iconv.decode(Buffer.of(lead, trail), name));
    return wide === plain || wide.includes('\ufffd') ? '' : wide;
  });
  return cells.some(Boolean) ? [[lead, cells.join(',').replace(/,+$/, '')]] : [];
});
writeFileSync(
  'src/runtime/big5-supplement.generated.ts',
  `${HEAD}

/** Hong Kong's characters, which Node's TextDecoder lacks: by lead byte, with commas between those from trail 0x40 on. */
export const big5Supplement: string = ${table(rows)};
`,
);
