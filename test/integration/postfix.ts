import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFailed, onTestFinished } from 'vitest';
import { scratchPath } from '../store/scratch.js';

const SERVICES = `
cleanup unix n - n - 0 cleanup
qmgr unix n - n 300 1 qmgr
rewrite unix - - n - - trivial-rewrite
bounce unix - - n - 0 bounce
defer unix - - n - 0 bounce
trace unix - - n - 0 bounce
verify unix - - n - 1 verify
proxymap unix - - n - - proxymap
smtp unix - - n - - smtp
relay unix - - n - - smtp
lmtp unix - - n - - lmtp
error unix - - n - - error
retry unix - - n - - error
anvil unix - - n - 1 anvil
scache unix - - n - 1 scache
postlog unix-dgram n - n - 1 postlogd
`;

/** Starts a Postfix of the test's own, which sends all other mail to `relay` and never asks DNS. It needs root. */
export async function startPostfix({ place, relay, lines }) {
  const config = scratchPath('config');
  const folder = dirname(config);
  const log = join(folder, 'log');
  chmodSync(folder, 0o755);
  for (const name of ['config', 'queue']) mkdirSync(join(folder, name));
  writeFileSync(join(config, 'master.cf'), `${place} inet n - n - - smtpd${SERVICES}`);
  writeFileSync(
    join(config, 'main.cf'),
    `compatibility_level = 3.6
queue_directory = ${folder}/queue
data_directory = ${folder}/data
maillog_file = ${log}
maillog_file_prefixes = ${folder}
myhostname = mx.example.com
mydestination =
alias_maps =
inet_interfaces = 127.0.0.1
inet_protocols = ipv4
mynetworks = 127.0.0.1/32
relayhost = [${relay.replace(':', ']:')}
smtp_dns_support_level = disabled
lmtp_dns_support_level = disabled
smtpd_peername_lookup = no
address_verify_poll_count = 20
address_verify_poll_delay = 1s
${lines}
`,
  );
  const postfix = (command) => execFileSync('/usr/sbin/postfix', ['-c', config, command], { stdio: 'pipe' });
  let logged = '';
  onTestFailed(() => console.log(logged));
  onTestFinished(() => {
    logged = readFileSync(log, 'utf8');
    postfix('stop');
  });
  postfix('start');
}
