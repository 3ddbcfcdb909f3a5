import type { ComponentChildren } from 'preact';

interface CardProps {
  title: string;
  hint?: string;
  /** Shown in place of the content when there is nothing to draw. */
  empty?: string | false;
  controls?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, hint, empty, controls, children }: CardProps) {
  return (
    <section class="card" aria-label={title}>
      <div class="card-head">
        <h2>{title}</h2>
        {controls ?? (hint && !empty && <span class="muted">{hint}</span>)}
      </div>
      {empty ? <p class="empty">{empty}</p> : children}
    </section>
  );
}
