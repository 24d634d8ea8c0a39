import type { ReceivedMail } from './received-mail.js';

/** `pass`: the domain in From is vouched for. `fail`: it failed DMARC. `none`: nothing is known. */
export type Authentication = 'pass' | 'fail' | 'none';

/** One `method=result` with its properties, all in lower case. */
interface MethodResult {
  readonly method: string;
  readonly result: string;
  readonly properties: ReadonlyMap<string, string>;
}

const SIGNED_BY: Readonly<Record<string, readonly string[]>> = {
  dkim: ['header.d', 'header.i'],
  spf: ['smtp.mailfrom'],
};

/**
 * What the owner's own mail server found (RFC 8601). Anyone can write such a field, so only the topmost one with one of
 * these names counts.
 */
export function authenticationResults(mail: ReceivedMail, authservIds: readonly string[]): Authentication {
  const trusted = authservIds.map((id) => id.toLowerCase());
  for (const field of mail.root?.rawHeaders('authentication-results') ?? []) {
    const [[server = ''] = [], ...clauses] = clausesOf(field.toLowerCase());
    if (trusted.includes(server)) return verdictOf(clauses.map(readResult), domainOf(mail.from?.address));
  }
  return 'none';
}

function verdictOf(results: readonly MethodResult[], author: string): Authentication {
  if (results.some(({ method, result }) => method === 'dmarc' && result === 'fail')) return 'fail';
  return author !== '' && results.some((one) => one.result === 'pass' && vouchesFor(one, author)) ? 'pass' : 'none';
}

function vouchesFor({ method, properties }: MethodResult, author: string): boolean {
  if (method === 'dmarc') return isAligned(domainOf(properties.get('header.from') ?? author), author);
  const names = Object.hasOwn(SIGNED_BY, method) ? SIGNED_BY[method] : [];
  return isAligned(domainOf(names?.map((name) => properties.get(name)).find(Boolean)), author);
}

/** The domain itself or one above it. Whether one below has the same owner cannot be told without the suffix list. */
export function isAligned(domain: string, author: string): boolean {
  return domain !== '' && (author === domain || (domain.includes('.') && author.endsWith(`.${domain}`)));
}

export function domainOf(address = ''): string {
  return address.slice(address.lastIndexOf('@') + 1).toLowerCase();
}

function readResult([method = '', , result = '', ...words]: readonly string[]): MethodResult {
  const properties = new Map<string, string>();
  for (const [index, word] of words.entries()) {
    if (word === '=') properties.set(words[index - 1] ?? '', words[index + 1] ?? '');
  }
  return { method: method.replace(/\/\d+$/, ''), result, properties };
}

/** The words between the semicolons. Comments and quoted strings repeat what the sender wrote, so they never split. */
function clausesOf(field: string): string[][] {
  const clauses: string[][] = [];
  let words: string[] = [];
  let word = '';
  let depth = 0;
  let isQuoted = false;
  for (const [token] of `${field};`.matchAll(/\\.|[^\\"();=\s]+|./gs)) {
    if (depth > 0) depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    else if (token === '"') isQuoted = !isQuoted;
    // An envelope address may hold "=", as those of SRS and of mailing lists do.
    else if (isQuoted || !/^[(;=\s]/.test(token) || (token === '=' && word !== '' && words.at(-1) === '='))
      word += token;
    else {
      if (word !== '') words.push(word);
      word = '';
      if (token === '(') depth = 1;
      else if (token === '=') words.push(token);
      else if (token === ';') {
        clauses.push(words);
        words = [];
      }
    }
  }
  return clauses;
}
