import { type Document, paragraph, section } from '../kit/document.ts';
import { name, table, text } from '../kit/table.ts';

export interface Finding {
  readonly check:
    | 'configuration'
    | 'link'
    | 'output'
    | 'antenna'
    | 'ephemerides'
    | 'site'
    | 'disk'
    | 'server';
  /** A `problem` keeps something from being assessed, stored or served. A station with a `warning` works. */
  readonly status: 'ok' | 'warning' | 'problem' | 'unchecked';
  /** What was found: for a fault, its cause. */
  readonly message: string;
  /** What to put right. */
  readonly remedy: string | null;
}

export interface Diagnosis {
  /** No finding is a problem. */
  readonly ok: boolean;
  readonly findings: readonly Finding[];
}

function summaryOf({ findings }: Diagnosis): string {
  const counted = (status: Finding['status'], one: string, many = `${one}s`): string[] => {
    const { length } = findings.filter((finding) => finding.status === status);
    return length === 0 ? [] : [`${length} ${length === 1 ? one : many}`];
  };
  const counts = [
    ...counted('problem', 'problem'),
    ...counted('warning', 'warning'),
    ...counted('unchecked', 'check not made', 'checks not made'),
  ];
  return counts.length > 0 ? `${counts.join(', ')}.` : 'All is well.';
}

export function doctorDocument(diagnosis: Diagnosis): Document {
  const { findings } = diagnosis;
  const remedies = new Set(findings.flatMap(({ check, remedy }) => (remedy ? `${check}: ${remedy}` : [])));
  return {
    title: summaryOf(diagnosis),
    body: [
      table(findings, [
        name('check', (finding) => finding.check),
        name('status', ({ status }) => (status === 'problem' ? 'PROBLEM' : status)),
        text('found', (finding) => finding.message),
      ]),
      section('What to do', paragraph(...remedies)),
    ],
  };
}
