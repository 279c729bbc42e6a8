import type { ComponentChildren, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Badge, type Tone } from './badge.tsx';

interface ShellProps {
  readonly title: string;
  /** Whether data is arriving, for the header. */
  readonly status: ComponentChildren;
  readonly navigation?: ComponentChildren;
  /** Greys everything of the class `live`. */
  readonly stale: boolean;
  readonly children: ComponentChildren;
}

export function Shell({ title, status, navigation, stale, children }: ShellProps): VNode {
  useEffect(() => {
    document.title = `${title} · sismon`;
  }, [title]);
  return (
    <div class={stale ? 'shell stale' : 'shell'}>
      <header>
        <h1>{title}</h1>
        <span class="muted product">sismon · GNSS signal-in-space monitor</span>
        {navigation}
        <div class="status">{status}</div>
      </header>
      <main>{children}</main>
    </div>
  );
}

interface PanelProps {
  readonly title: string;
  readonly class?: string;
  readonly tools?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Panel({ title, class: name = '', tools, children }: PanelProps): VNode {
  return (
    <section class={`panel ${name}`} aria-label={title}>
      <div class="panel-head">
        <h2>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

export const Empty = ({ children }: { children: ComponentChildren }): VNode => (
  <p class="empty">{children}</p>
);

export function Table({
  columns,
  children,
}: {
  columns: readonly string[];
  children: ComponentChildren;
}): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard can scroll only what it can focus.
    <div class="scroll" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column}>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

/** The answer to "is it fine?". */
export interface Finding {
  readonly tone: Tone;
  readonly headline: string;
  readonly details: readonly string[];
}

const MOST_DETAILS = 3;

export function Banner({ subject, finding }: { subject: string; finding: Finding }): VNode {
  const { tone, headline, details } = finding;
  return (
    <section class={`banner ${tone}`} aria-label={subject}>
      <h2>{subject}</h2>
      <div class="headline" role="status">
        <Badge tone={tone}>{headline}</Badge>
      </div>
      {details.slice(0, MOST_DETAILS).map((detail) => (
        <p key={detail}>{detail}</p>
      ))}
      {details.length > MOST_DETAILS && <p>And {details.length - MOST_DETAILS} more.</p>}
    </section>
  );
}
