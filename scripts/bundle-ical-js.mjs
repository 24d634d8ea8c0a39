// ical.js is one object, so a browser bundle would carry its recurrence, zones, date classes and vCard: 20 kB gzipped that
// are never called here. This joins the code for single content lines and their jCal values, and leaves out the rest.
// test/runtime/ical-js.test.ts holds the result equal to the whole library.
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build, transform } from 'esbuild';

/** The files that are kept, each with the members that nothing calls or reads on the way from a line to jCal and back. */
const UNUSED = {
  parse: '_eachLine',
  stringify: 'component',
  design: `decorate undecorate values allowXName allowIanaToken allowedTypes matches
    components vcard vcard3 getDesignSet vcardValues vcard3Values vcardProperties vcard3Properties vcardSet vcard3Set`,
  helpers: '',
  recur: `constructor fromString fromData iterator clone isFinite isByCount addComponent setComponent getComponent
    getNextOccurrence toJSON toString parts interval wkst until count freq icalclass icaltype`,
  duration: `constructor fromSeconds fromString fromData clone toSeconds reset compare normalize toString toICALString
    weeks days hours minutes seconds isNegative icalclass icaltype`,
};
/** All that the kept code reads of the other files. */
const NEEDED = {
  time: '{ SUNDAY: 1, MONDAY: 2, TUESDAY: 3, WEDNESDAY: 4, THURSDAY: 5, FRIDAY: 6, SATURDAY: 7, DEFAULT_WEEK_START: 2 }',
};

/** As esbuild prints code, a member fills one line, or ends where its indentation comes back. */
function withoutMember(code, name) {
  const head = String.raw`(?:static )?${name}\(.*\) \{|${name}: .*[[{]|(?:\w+\.|const |let )${name} = .*\{`;
  const block = new RegExp(String.raw`^( *)(?:${head})\n[^]*?^\1[\]}]\)?[,;]?\n`, 'gm');
  const shorter = code.replace(block, '').replace(new RegExp(`^(?: +${name}:| {2}${name} =) .*\n`, 'gm'), '');
  if (shorter === code) throw new Error(`ical.js no longer has a member named ${name}.`);
  return shorter;
}

const leaveOut = {
  name: 'leave-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/\w+\.js$/ }, ({ path }) => {
      const name = basename(path, '.js');
      return name in UNUSED ? undefined : { path: name, namespace: 'left-out' };
    });
    bundler.onLoad({ filter: /./, namespace: 'left-out' }, ({ path }) => ({
      contents: `export default ${NEEDED[path] ?? 'null'};`,
    }));
    bundler.onLoad({ filter: /./, namespace: 'file' }, async ({ path }) => {
      const { code } = await transform(readFileSync(path, 'utf8'), { legalComments: 'none' });
      return { contents: (UNUSED[basename(path, '.js')].match(/\w+/g) ?? []).reduce(withoutMember, code) };
    });
  },
};

await build({
  stdin: {
    contents: "export { default as parse } from './parse.js'; export { default as stringify } from './stringify.js';",
    resolveDir: resolve('node_modules/ical.js/lib/ical'),
  },
  outfile: 'dist/runtime/ical-js.js',
  bundle: true,
  format: 'esm',
  plugins: [leaveOut],
  banner: {
    js: '/*! Parts of ical.js (https://github.com/kewisch/ical.js), under the Mozilla Public License 2.0 (https://mozilla.org/MPL/2.0/). */',
  },
  logLevel: 'warning',
});
