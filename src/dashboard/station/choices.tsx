import type { VNode } from 'preact';
import { type Satellite, systemOf } from '../../gnss/satellite.ts';
import { SERVICE_NAMES, type ServiceName, servicesOfSystem } from '../../standards/services.ts';
import { type Address, amend, hrefOf } from '../common/address.ts';
import { serviceTitle } from '../common/format.ts';

export const serviceIn = ({ query }: Address): ServiceName | undefined =>
  SERVICE_NAMES.find((name) => name === query.service);

export const servicesFor = (satellite: Satellite | null, names: readonly ServiceName[]): ServiceName[] =>
  names.filter((name) => !satellite || servicesOfSystem(systemOf(satellite)).includes(name));

export function ServiceChoice({
  names,
  chosen,
}: {
  names: readonly ServiceName[];
  chosen: ServiceName;
}): VNode {
  return (
    <div class="tools">
      {names.map((name) => (
        <button
          key={name}
          type="button"
          aria-pressed={name === chosen}
          onClick={() => amend({ service: name })}
        >
          {serviceTitle(name)}
        </button>
      ))}
    </div>
  );
}

interface Props {
  readonly address: Address;
  readonly home: string;
  /** What the picker starts from. */
  readonly time: string | null;
}

export function Navigation({ address, home, time }: Props): VNode {
  const [view, at] = address.path;
  const start = (view === 'at' || view === 'event' ? at : time)?.slice(0, 19);
  function show(event: SubmitEvent): void {
    event.preventDefault();
    const typed = `${new FormData(event.target as HTMLFormElement).get('time')}`;
    location.hash = hrefOf(['at', `${typed.padEnd(19, ':00')}Z`], { service: address.query.service });
  }
  return (
    <nav>
      <a href="#/" aria-current={view === undefined && 'page'}>
        {home}
      </a>
      <a href="#/sky" aria-current={view === 'sky' && 'page'}>
        Sky map
      </a>
      <form onSubmit={show}>
        <label>
          <span class="muted">UTC </span>
          <input
            key={start}
            name="time"
            type="datetime-local"
            step="1"
            min="1980-01-06T00:00"
            max="2999-12-31T00:00"
            required
            defaultValue={start}
          />
        </label>
        <button type="submit">Show</button>
      </form>
    </nav>
  );
}
