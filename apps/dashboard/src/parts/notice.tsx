import { CircleCheck, Info, type LucideIcon, TriangleAlert } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Live } from '../state/use-live';

const ICONS = { good: CircleCheck, info: Info, warn: TriangleAlert, bad: TriangleAlert };

export function Notice({ tone, children }: { tone: keyof typeof ICONS; children: ComponentChildren }): JSX.Element {
  const Icon = ICONS[tone];
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon size={18} />
      <div>{children}</div>
    </div>
  );
}

export function Problem({ text }: { text: string | undefined }): JSX.Element | null {
  return text ? <Notice tone="bad">{text}</Notice> : null;
}

/** Stands in for data that has not come. */
export function Waiting({ on }: { on: Live<unknown> }): JSX.Element {
  return on.error ? <Problem text={on.error.message} /> : <p class="absent waiting">Loading…</p>;
}

export function Empty({
  Icon,
  title,
  children,
}: {
  Icon: LucideIcon;
  title: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="empty">
      <span class="emblem">
        <Icon size={24} />
      </span>
      <h2>{title}</h2>
      {children}
    </div>
  );
}
