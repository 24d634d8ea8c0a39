// The service checks its file with zod, which takes longer to load than `imip inspect` takes to run.

/** Gives what is wrong with the value at a key. It repeats no value, since one may be a secret. */
export type Check = ((value: unknown, key: string) => string[]) & { readonly keys?: readonly string[] };

export function valueThat(isValid: (value: unknown) => unknown, expected: string): Check {
  return (value, key) => (isValid(value) ? [] : [fault(key, `expected ${expected}`)]);
}

export function textThat(isValid: (text: string) => unknown, expected: string): Check {
  return valueThat((value) => typeof value === 'string' && isValid(value), expected);
}

export function oneOf(...choices: string[]): Check {
  return textThat((text) => choices.includes(text), `"${choices.join('" or "')}"`);
}

export function listOf(check: Check): Check {
  return (value, key) =>
    Array.isArray(value)
      ? value.flatMap((item, index) => check(item, `${key}[${index}]`))
      : [fault(key, 'expected a list in [ ]')];
}

/** An object with any keys that pass `checkKey`. */
export function mapOf(checkKey: Check, check: Check): Check {
  return membersThat((name, value, key) => {
    const place = `${key}[${JSON.stringify(name)}]`;
    return [...checkKey(name, place).map((text) => `${text} as the key`), ...check(value, place)];
  });
}

/** An object with some of these keys. Those in `ignored` are allowed, but neither checked nor offered. */
export function objectOf(checks: Readonly<Record<string, Check>>, ignored: readonly string[] = []): Check {
  const ofMembers = membersThat((name, value, key) => {
    const check = Object.hasOwn(checks, name) ? checks[name] : undefined;
    if (check) return check(value, key ? `${key}.${name}` : name);
    if (ignored.includes(name)) return [];
    const parent = Object.keys(checks).find((one) => checks[one]?.keys?.includes(name));
    if (parent) return [fault(key, `"${name}" belongs inside "${parent}"`)];
    return [fault(key, `there is no "${name}"; choose from ${Object.keys(checks).join(', ')}`)];
  });
  return Object.assign(ofMembers, { keys: Object.keys(checks) });
}

function membersThat(check: (name: string, value: unknown, key: string) => string[]): Check {
  return (value, key) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.entries(value).flatMap(([name, member]) => check(name, member, key))
      : [fault(key, 'expected an object in { }')];
}

export function fault(key: string, message: string): string {
  return key ? `${key}: ${message}` : message;
}
