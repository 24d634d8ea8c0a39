// Runs a bundle that scripts/bundle-command.mjs made, with the bytecode that V8 compiled for it during the build.
import fs = require('node:fs');
import vm = require('node:vm');

/** V8 checks the cache, and compiles afresh where another version wrote it. */
function launch(bundle: string): vm.Script {
  const cache = `${bundle}.cache`;
  const source = `(function (require, __filename) {${fs.readFileSync(bundle, 'utf8')}\n})`;
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const script = new vm.Script(source, { filename: bundle, cachedData });
  script.runInThisContext()(require, bundle);
  return script;
}

export = launch;
