import type { EpochMessage, LiveMessage, LiveService } from '../../server/messages.ts';

export type Printing = 'lines' | 'json' | 'nothing';

/** The heading comes again before it scrolls off a terminal of 24 lines. */
const ROWS_PER_HEADING = 20;

const COLUMN_WIDTH = 14;

/** Prints each message as JSON, or a row for each epoch under a heading that names the dashboard. */
export function printer(printing: Printing, address: string): (message: LiveMessage) => void {
  let columns = '';
  let rows = 0;

  function printEpoch({ time, services }: EpochMessage): void {
    const names = row('UTC', Object.keys(services));
    if (names !== columns || rows === ROWS_PER_HEADING) {
      process.stdout.write(
        `\nHorizontal error / median detection floor. The dashboard is at http://${address}\n${names}`,
      );
      columns = names;
      rows = 0;
    }
    process.stdout.write(row(time.slice(11, 19), Object.values(services).map(describe)));
    rows++;
  }

  return (message) => {
    if (printing === 'json') process.stdout.write(`${JSON.stringify(message)}\n`);
    if (printing === 'lines' && message.type === 'epoch') printEpoch(message);
  };
}

const row = (time: string, cells: readonly string[]): string =>
  `${time.padEnd(8)}${cells.map((cell) => ` ${cell}`.padStart(COLUMN_WIDTH)).join('')}\n`;

function describe({ class: secondClass, bestFour, integrity: { floorMedian } }: LiveService): string {
  if (secondClass !== 'good' || !bestFour) return secondClass;
  return `${bestFour.horizontal.toFixed(2)}${floorMedian === null ? '' : ` / ${Math.ceil(floorMedian)}`} m`;
}
