// A canvas cannot use CSS variables, so charts read the theme's colours here and redraw when they change.
import { color } from 'chart.js/helpers';
import { useEffect, useState } from 'preact/hooks';
import type { MissKind } from '../src/engine/result';

export interface Theme {
  font: string;
  /** The value of one of the variables in styles/base.css. */
  colorOf: (name: 'text' | 'muted' | 'surface' | 'popup' | 'accent' | 'hit' | MissKind) => string;
  isLight: boolean;
}

function readTheme(): Theme {
  const style = getComputedStyle(document.body);
  const isLight = ['vscode-light', 'vscode-high-contrast-light'].some((name) => document.body.classList.contains(name));
  return { font: style.fontFamily, isLight, colorOf: (name) => style.getPropertyValue(`--${name}`).trim() };
}

export function useTheme(): Theme {
  const [theme, setTheme] = useState(readTheme);
  useEffect(() => {
    const observer = new MutationObserver(() => setTheme(readTheme()));
    observer.observe(document.body, { attributeFilter: ['class', 'data-vscode-theme-id'] });
    observer.observe(document.documentElement, { attributeFilter: ['style'] });
    return () => observer.disconnect();
  }, []);
  return theme;
}

export function faded(base: string, opacity: number): string {
  return color(base).alpha(opacity).rgbString() ?? base;
}

/** For where cycles go: a ramp from the core to memory, so that it is not taken for the miss classes. */
export function rampColor(position: number, { isLight }: Theme): string {
  const lightness = (isLight ? 66 : 70) - 22 * position;
  return `hsl(${Math.round(160 + 110 * position)}, ${isLight ? 48 : 52}%, ${Math.round(lightness)}%)`;
}
