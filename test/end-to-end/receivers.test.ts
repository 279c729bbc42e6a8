import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SITE_M } from '../protocols/fixtures.ts';
import { lg290p } from '../sources/receivers/lg290p.ts';
import { mosaic } from '../sources/receivers/mosaic.ts';
import { um980 } from '../sources/receivers/um980.ts';
import { startLive, subscribe, until } from '../support/cli.ts';
import { describeWith } from '../support/needs.ts';
import { plugIn, ptyPair } from '../support/pty.ts';
import { scratch } from '../support/scratch.ts';

async function fromFactory(device, name, services) {
  const pty = await ptyPair();
  const database = join(scratch(), 'live.db');
  const monitor = await startLive(
    'monitor',
    '--port',
    pty.monitor,
    '--db',
    database,
    '--site',
    String(SITE_M),
  );
  await monitor.logged(/Reading/);
  const client = await subscribe(monitor.url);
  plugIn(device, pty, 250);
  await monitor.logged(new RegExp(`The receiver is ${name}`));
  const latest = () => client.of('epoch').at(-1);
  await until(() => services.every((service) => latest()?.services[service]?.today.seconds.good >= 3));
  expect(monitor.output.stderr).not.toMatch(/did not take|damaged|time-jump|"cause":"satellite"/i);
  expect(await monitor.stop()).toBe(0);
  return latest();
}

describeWith(['socat'], 'scripted receivers on pseudo-terminals', () => {
  // Side by side, since most of the time is spent waiting for answers.
  it('go from the factory to assessed epochs unaided', async () => {
    const services = ['gps-l1', 'galileo-e1', 'receiver'];
    const [, , septentrio] = await Promise.all([
      fromFactory(um980(), 'Unicore UM980', services),
      fromFactory(lg290p(), 'Quectel LG290P', services),
      fromFactory(mosaic(), 'Septentrio', ['gps-l1', 'receiver']),
    ]);
    expect(septentrio.radio).toMatchObject({ jamming: 'none', spoofing: 'none', antenna: 'ok' });
  });
});
