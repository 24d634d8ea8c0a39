import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dkimSign } from 'mailauth/lib/dkim/sign.js';
import { describe, expect, it, vi } from 'vitest';
import { authenticationResults, readMail, verifyDkim } from '../../src/imip/index.js';

const request = readFileSync('fixtures/eml/outlook-request.eml', 'utf8');

describe('Authentication-Results on mail from example.org', () => {
  const verdictOn = (...fields) => {
    const mail = readMail(fields.map((field) => `Authentication-Results: ${field}\r\n`).join('') + request);
    return authenticationResults(mail, ['MX.example.com']);
  };

  it.each([
    ['dmarc=pass (p=reject) header.from=example.org', 'pass'],
    ['\r\n\tDKIM = Pass header.d=Example.org header.b="a;b"', 'pass'],
    ['dkim=fail header.d=example.org; dkim=pass header.i=@example.org', 'pass'],
    ['spf=pass smtp.mailfrom=SRS0=ab=cd@example.org', 'pass'],
    ['spf=pass smtp.mailfrom=example.org; dmarc=fail header.from=example.org', 'fail'],
    ['dmarc=pass header.from=example.net', 'none'],
    ['dkim=pass header.d=example.net header.i=@example.org', 'none'],
    ['dkim=pass header.d=org', 'none'],
    ['dkim=pass header.d=ample.org', 'none'],
    ['spf=pass smtp.helo=example.org', 'none'],
    ['spf=pass smtp.mailfrom="a@example.org"@example.net', 'none'],
    ['spf=none (a (b); dmarc=pass) smtp.mailfrom="x; dmarc=pass"@example.net', 'none'],
    ['none', 'none'],
  ])('%j is %s', (results, verdict) => {
    expect(verdictOn(`mx.example.com 1; ${results}`)).toBe(verdict);
  });

  it('counts only the topmost field of the named server', () => {
    expect(verdictOn('mx.example.com; dmarc=none', 'mx.example.com; dmarc=pass')).toBe('none');
    expect(verdictOn('mx.example.net; dmarc=pass', 'mx.example.com; dmarc=fail')).toBe('fail');
    expect(verdictOn('mx.example.com.example.net; dmarc=pass')).toBe('none');
  });
});

describe('DKIM', () => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const record = `v=DKIM1; k=rsa; p=${publicKey.export({ type: 'spki', format: 'der' }).toString('base64')}`;
  const failingWith = (code) => () => Promise.reject(Object.assign(new Error(code), { code }));
  const verify = (text, resolver = async () => [[record]]) => verifyDkim(readMail(text), { resolver });

  async function signed(signingDomain, more = {}) {
    const key = {
      signingDomain,
      selector: 's',
      privateKey: privateKey.export({ type: 'pkcs8', format: 'pem' }),
      ...more,
    };
    return (await dkimSign(request, { signatureData: [key] })).signatures + request;
  }

  it("passes mail that the sender's domain signed", async () => {
    expect(await verify(await signed('example.org'))).toBe('pass');
  });

  it('does not pass unsigned or changed mail', async () => {
    const text = await signed('example.org');
    expect(await verify(request)).toBe('none');
    expect(await verify(text.replace('Please bring', 'Do not bring'))).toBe('none');
    expect(await verify(text.replace('From: Oskar Lind <oskar@', 'From: Oskar Lind <ceo@'))).toBe('none');
  });

  it('looks up no key for another domain, or for a signature on part of the body', async () => {
    const resolver = vi.fn(async () => [[record]]);
    expect(await verify(await signed('example.net'), resolver)).toBe('none');
    expect(await verify(await signed('example.org', { maxBodyLength: 20 }), resolver)).toBe('none');
    expect(resolver).not.toHaveBeenCalled();
  });

  it('tells a missing key from DNS being away', async () => {
    const text = await signed('example.org');
    expect(await verify(text, failingWith('ENOTFOUND'))).toBe('none');
    await expect(verify(text, failingWith('ETIMEOUT'))).rejects.toMatchObject({ code: 'unavailable' });
  });
});
