import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId } from 'preact/hooks';

interface Titled {
  title: string;
  hint?: ComponentChildren;
  children?: ComponentChildren;
}

export function Card({ title, hint, children }: Titled): JSX.Element {
  const id = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {hint && <p class="muted">{hint}</p>}
      </header>
      {children}
    </section>
  );
}

/** A page's heading, with its controls as children. */
export function PageHead({ title, hint, children }: Titled): JSX.Element {
  useEffect(() => {
    document.title = `${title} – tagrange`;
  }, [title]);
  return (
    <div class="page-head">
      <div>
        <h1>{title}</h1>
        {hint && <p class="muted">{hint}</p>}
      </div>
      {children}
    </div>
  );
}

/** One figure in a `dl.figures`. */
export function Figure({ title, hint, children }: Titled): JSX.Element {
  return (
    <div>
      <dt>{title}</dt>
      <dd class="value">{children}</dd>
      {hint && <dd class="muted">{hint}</dd>}
    </div>
  );
}
