import { isIPv4, isIPv6 } from 'node:net';
import { type Parser, refuse, text } from './values.ts';

export interface Address {
  /** An IPv6 address has no brackets here. */
  readonly host: string;
  /** 0 lets the system choose. */
  readonly port: number;
}

const LOOPBACK = '127.0.0.1';
const ADDRESS = /^(?:(?:\[(?<v6>.+)\]|(?<name>[\w.-]*)):)?(?<port>\d+)$/;

/** `HOST:PORT`, `[IPv6]:PORT`, or a port alone, which stays on loopback. */
export const listenAddress: Parser<Address> = (value) => {
  const typed = typeof value === 'number' ? String(value) : text(value);
  const { v6, name = '', port } = ADDRESS.exec(typed)?.groups ?? refuse(whyNoAddress(typed));
  if (Number(port) > 65_535) refuse('has a port over 65535');
  if (v6 !== undefined && !isIPv6(v6)) refuse('has no IPv6 address between its brackets');
  if (/^[\d.]+$/.test(name) && !isIPv4(name))
    refuse('has an IPv4 address that is not four numbers up to 255');
  return { host: v6 ?? (name || LOOPBACK), port: Number(port) };
};

function whyNoAddress(typed: string): string {
  if (typed.includes('://')) return 'must be HOST:PORT, not a URL';
  if (/^[^[]*:.*:/.test(typed)) return 'needs brackets round an IPv6 address, as in [::1]:8750';
  return 'must be HOST:PORT, [IPv6]:PORT or a port alone, as in 127.0.0.1:8750';
}

export const natsAddress: Parser<string> = (value) => {
  const typed = text(value);
  if (!/^(nats|tls):\/\//i.test(typed)) refuse('must start with nats:// or tls://');
  try {
    const { hostname, username, password, href } = new URL(typed);
    decodeURIComponent(username + password);
    if (hostname && /^\w+:\/\/[^/?#,]+\/?$/.test(href.replace(/,(?=.*@)/g, '')) && (username || !password))
      return typed;
  } catch {
    // The parser's own error would quote the password.
  }
  return refuse(
    'must be one address, as in nats://user:password@host:4222; percent-encode any / ? # or % in a password',
  );
};
