import { type Document, paragraph, section } from '../kit/document.ts';

/** What `init` wrote. It holds no password or token. */
export interface Written {
  readonly config: string;
  readonly station: string;
  /** The serial port, or the network source without its login. */
  readonly input: string;
  readonly receiver: string | null;
  /** Null where it is left to the monitor. */
  readonly site: string | null;
  readonly notes: readonly string[];
  /** The commands that check the station, and start it. */
  readonly next: readonly string[];
}

export const initDocument = ({ config, station, input, receiver, site, notes, next }: Written): Document => ({
  title: 'Configuration',
  facts: [
    ['Written', config],
    ['Station', station],
    ['Receiver', receiver ? `${receiver}, on ${input}` : input],
    ['Site', site ?? 'left to the monitor'],
  ],
  body: [
    paragraph(...notes),
    section('Check the station, and then start it:', paragraph(...next.map((line) => `  ${line}`))),
  ],
});
