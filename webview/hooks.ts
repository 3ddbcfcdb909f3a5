import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { recall, save } from './host';

/** State that is still there when the panel is shown again. */
export function useSaved<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState(() => (recall(key) as Value | undefined) ?? initial);
  return [
    value,
    (next) => {
      save(key, next);
      setValue(next);
    },
  ];
}

/** The last answer that `load` gave. It stays until the next arrives, so a rerun does not blank the view. */
export function useAnswer<Value>(load: () => Promise<Value> | undefined, inputs: unknown[]): Value | undefined {
  const [answer, setAnswer] = useState<Value>();
  useEffect(() => {
    let isWanted = true;
    const settle = (value: Value | undefined) => isWanted && setAnswer(value);
    (load() ?? Promise.resolve(undefined)).then(settle, () => settle(undefined));
    return () => void (isWanted = false);
  }, inputs);
  return answer;
}

export function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry.contentRect.width)));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return width;
}
