import { readdir, readFile, readlink, realpath, stat } from 'node:fs/promises';

/** Another process that uses the device. Only Linux tells, and only root sees other users' unlocked use. */
export async function otherProcessOn(path: string): Promise<string | undefined> {
  try {
    const pid = (await lockerOf(path)) ?? (await openerOf(await realpath(path)));
    return pid && `${(await readFile(`/proc/${pid}/comm`, 'utf8')).trim()} (process ${pid})`;
  } catch {
    return undefined;
  }
}

/** A line of /proc/locks names the process, and then the file as major:minor:inode. */
async function lockerOf(path: string): Promise<string | undefined> {
  const { dev, ino } = await stat(path);
  const minor = ((dev & 0xff) | ((dev >> 12) & 0xfff00)).toString(16).padStart(2, '0');
  const locks = await readFile('/proc/locks', 'utf8').catch(() => '');
  return locks.match(new RegExp(` ([1-9]\\d*) 00:${minor}:${ino} `))?.[1];
}

async function openerOf(device: string): Promise<string | undefined> {
  const others = (await readdir('/proc')).filter((name) => /^\d+$/.test(name) && +name !== process.pid);
  for (const pid of others) {
    const descriptors = await readdir(`/proc/${pid}/fd`).catch(() => []);
    const targets = await Promise.all(
      descriptors.map((descriptor) => readlink(`/proc/${pid}/fd/${descriptor}`).catch(() => '')),
    );
    // The program that made a pseudo-terminal holds it too, without reading it.
    const madeIt = device.startsWith('/dev/pts/') && targets.some((target) => target.endsWith('/ptmx'));
    if (targets.includes(device) && !madeIt) return pid;
  }
  return undefined;
}
