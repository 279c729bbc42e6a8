import './app.css';
import { render, type VNode } from 'preact';
import { useSocket } from './common/socket.ts';
import { HubView } from './hub/view.tsx';
import { updated } from './station/state.ts';
import { StationView } from './station/view.tsx';

function App(): VNode {
  const [station, connection] = useSocket('ws', updated, null);
  if (station?.role === 'hub') return <HubView />;
  return <StationView station={station} connection={connection} />;
}

render(<App />, document.body);
